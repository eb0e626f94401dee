package io.leanleaf.codec.address;

/** A range of addresses. Host bits are kept as given and ignored in matching. */
public record IpPrefix(IpAddress address, int length) {
    public IpPrefix {
        if (length < 0 || length > address.length() * 8) {
            throw new IllegalArgumentException(
                    "the prefix length of " + address + " is 0 to " + address.length() * 8 + ", not " + length);
        }
    }

    /** Reads {@code address/length}, or a lone address as a host prefix. */
    public static IpPrefix parse(String text) {
        int slash = text.indexOf('/');
        IpAddress address = IpAddress.parse(slash < 0 ? text : text.substring(0, slash));
        if (slash < 0) {
            return host(address);
        }
        String length = text.substring(slash + 1);
        if (!length.matches("\\d{1,3}")) {
            throw new IllegalArgumentException("'" + text + "' is not a prefix such as 192.0.2.0/24");
        }
        return new IpPrefix(address, Integer.parseInt(length));
    }

    public static IpPrefix host(IpAddress address) {
        return new IpPrefix(address, address.length() * 8);
    }

    public boolean contains(IpAddress candidate) {
        if (candidate.v6() != address.v6()) {
            return false;
        }
        long high = candidate.high() ^ address.high();
        long low = candidate.low() ^ address.low();
        int shared = high != 0 ? Long.numberOfLeadingZeros(high) : 64 + Long.numberOfLeadingZeros(low);
        return shared - (address.v6() ? 0 : 96) >= length;
    }

    @Override
    public String toString() {
        return address + "/" + length;
    }
}
