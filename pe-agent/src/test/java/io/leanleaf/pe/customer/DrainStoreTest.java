package io.leanleaf.pe.customer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.dataplane.EdgePlane;
import io.leanleaf.dataplane.Inherited;
import io.leanleaf.service.node.Refusal;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DrainStoreTest {
    private static final List<Drain> DRAINS = List.of(
            new Drain(new Vni(100), Drain.Scope.CUSTOMER, "7", IpAddress.parse("192.0.2.2")),
            new Drain(new Vni(100), Drain.Scope.INTERFACE, "eth1", null),
            new Drain(new Vni(200), Drain.Scope.ALL, Drain.EVERYTHING, null));

    /** Version 1, which every later release must read. */
    private static final String STORED = """
            leanleaf drains 1
            100 customer 7 192.0.2.2
            100 interface eth1
            200 all *
            """;

    @TempDir
    Path directory;

    private final List<Object> notes = new ArrayList<>();
    private final EdgePlane plane = (EdgePlane) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {EdgePlane.class},
            (_, _, arguments) -> notes.add(arguments[0]));

    @Test
    void writesAndReadsVersionOne() {
        new DrainStore(plane, Inherited.NOTHING, directory).replace(DRAINS);
        assertThat(directory.resolve("drains")).hasContent(STORED);
        assertThat(new DrainStore(plane, Inherited.NOTHING, directory).all()).isEqualTo(DRAINS);
    }

    @Test
    void withoutADirectoryTheKernelKeepsThem() {
        Set<String> lines = STORED.lines().skip(1).collect(Collectors.toSet());
        DrainStore store =
                new DrainStore(plane, new Inherited(Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), lines), null);
        assertThat(store.all()).containsExactlyInAnyOrderElementsOf(DRAINS);
        assertThat(notes).containsExactly(lines);
    }

    @Test
    void aDamagedFileIsNamedAndKept() throws IOException {
        Path file = Files.writeString(directory.resolve("drains"), STORED + "100 port x\n");
        assertThatThrownBy(() -> new DrainStore(plane, Inherited.NOTHING, directory))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll(file.toString(), "100 port x");
        assertThat(file).content().startsWith(STORED);
    }

    @Test
    void whatCannotBeStoredIsNotInForce() throws IOException {
        DrainStore store = new DrainStore(plane, Inherited.NOTHING, Files.createFile(directory.resolve("file")));
        assertThatThrownBy(() -> store.replace(DRAINS))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("nothing was changed");
        assertThat(store.all()).isEmpty();
    }
}
