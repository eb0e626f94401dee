package io.leanleaf.lab.bench.report;

/** A column of results. With {@code compared}, another column gives each peer's value as a multiple of ours. */
public record Figure(String name, String unit, boolean compared) {
    public static final Figure TIME = compared("Time", "s");
    public static final Figure CPU = compared("CPU", "s");
    public static final Figure PEAK_RSS = compared("Peak RSS", "MB");

    public static Figure of(String name, String unit) {
        return new Figure(name, unit, false);
    }

    public static Figure compared(String name, String unit) {
        return new Figure(name, unit, true);
    }

    String heading() {
        return unit.isEmpty() ? name : name + " (" + unit + ")";
    }
}
