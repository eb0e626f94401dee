/** The operator's commands. They speak only to a daemon's HTTP API, and load no framework, so that they start at once. */
@NullMarked
package io.leanleaf.cli;

import org.jspecify.annotations.NullMarked;
