/** What a benchmark measures, and the Markdown table of its medians. */
@NullMarked
package io.leanleaf.lab.bench.report;

import org.jspecify.annotations.NullMarked;
