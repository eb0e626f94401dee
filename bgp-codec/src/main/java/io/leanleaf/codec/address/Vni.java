package io.leanleaf.codec.address;

/** A VXLAN network identifier. */
public record Vni(int value) implements Comparable<Vni> {
    public static final int MAX = 0xff_ffff;

    public Vni {
        if (value < 1 || value > MAX) {
            throw new IllegalArgumentException("a VNI is 1 to " + MAX + ", not " + value);
        }
    }

    @Override
    public int compareTo(Vni other) {
        return Integer.compare(value, other.value);
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
