package io.leanleaf.dataplane;

/** Something on this machine that keeps the fabric from working, and how to mend it. */
public record Diagnosis(String problem, String remedy) {}
