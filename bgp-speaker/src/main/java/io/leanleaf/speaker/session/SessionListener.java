package io.leanleaf.speaker.session;

import io.leanleaf.codec.message.RouteRefresh;
import io.leanleaf.codec.message.Update;

/** What a session tells its peer. */
public interface SessionListener {
    /** An acceptable OPEN has come. The listener settles any collision now, perhaps by ending this session. */
    void opened(Session session);

    void established(Session session);

    void received(Update update);

    void received(RouteRefresh refresh);

    void writable();

    /** {@code graceful} says that the peer may be restarting, rather than gone or cut off for good. */
    void closed(Session session, String reason, boolean graceful);
}
