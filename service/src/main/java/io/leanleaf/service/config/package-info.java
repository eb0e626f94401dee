/** Reads and checks the configuration. {@code docs/configuration.md} describes every key. */
@NullMarked
package io.leanleaf.service.config;

import org.jspecify.annotations.NullMarked;
