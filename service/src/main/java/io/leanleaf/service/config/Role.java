package io.leanleaf.service.config;

/** Which daemon is running. */
public enum Role {
    REFLECTOR,
    PE
}
