/** Links, FDB entries and next hops as rtnetlink has them: one record for each, with the requests that change it. */
@NullMarked
package io.leanleaf.dataplane.rtnetlink;

import org.jspecify.annotations.NullMarked;
