/** What both daemons share: the way that they start, serve and stop. */
@NullMarked
package io.leanleaf.service;

import org.jspecify.annotations.NullMarked;
