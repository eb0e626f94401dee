package io.leanleaf.service.config;

/** A key or token, which no log line or API answer shows. */
public record Secret(String value) {
    @Override
    public String toString() {
        return "(hidden)";
    }
}
