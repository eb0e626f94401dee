/** What a daemon offers to the API, and the rows that the API gives out as JSON. */
@NullMarked
package io.leanleaf.service.node;

import org.jspecify.annotations.NullMarked;
