package io.leanleaf.dataplane.linux;

import io.leanleaf.codec.address.IpAddress;

class Ipv6UnderlayTest extends ForwardingTest {
    @Override
    IpAddress vtep(int number) {
        return IpAddress.parse("2001:db8::" + number);
    }
}
