/** The machines of a fabric: Leanleaf's daemons, started as a user starts them, and FRR and GoBGP beside them. */
@NullMarked
package io.leanleaf.lab.node;

import org.jspecify.annotations.NullMarked;
