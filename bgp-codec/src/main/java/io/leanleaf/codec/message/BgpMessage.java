package io.leanleaf.codec.message;

/** A BGP message, without its header. */
public sealed interface BgpMessage permits Open, Update, Notification, Keepalive, RouteRefresh {}
