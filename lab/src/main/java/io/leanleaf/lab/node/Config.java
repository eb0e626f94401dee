package io.leanleaf.lab.node;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** A daemon's configuration file. Keys are relative to {@code leanleaf}, and values are written as text. */
public final class Config {
    private final Map<String, Object> values = new TreeMap<>();
    private final Map<Integer, Vpn> vpns = new LinkedHashMap<>();

    /** One entry of {@code vpns}, named {@code vpn<VNI>} unless its {@code name} is set. */
    public static final class Vpn {
        private final Map<String, Object> values = new LinkedHashMap<>();
        private final Map<String, Map<String, ?>> ports = new LinkedHashMap<>();

        public Vpn set(String key, Object value) {
            values.put(key, value);
            return this;
        }

        public Vpn unset(String key) {
            values.remove(key);
            return this;
        }

        public Vpn port(String name, Map<String, ?> keys) {
            Map<String, Object> port = new TreeMap<>(keys);
            port.put("name", name);
            ports.put(name, port);
            return this;
        }

        public boolean hasPort(String name) {
            return ports.containsKey(name);
        }

        public Vpn removePort(String name) {
            ports.remove(name);
            return this;
        }

        private Map<String, Object> toMap() {
            Map<String, Object> map = new LinkedHashMap<>(values);
            if (!ports.isEmpty()) {
                map.put("ports", ports.values());
            }
            return map;
        }
    }

    /** Sets a dotted key to a value, or to a list or map of values. */
    public Config set(String key, Object value) {
        values.put(key, value);
        return this;
    }

    public Config unset(String key) {
        values.remove(key);
        return this;
    }

    /** The VPN with this VNI, which is added if it is new. */
    public Vpn vpn(int vni) {
        return vpns.computeIfAbsent(vni, _ -> new Vpn().set("name", "vpn" + vni).set("vni", vni));
    }

    public Config removeVpn(int vni) {
        vpns.remove(vni);
        return this;
    }

    public String toYaml() {
        Map<String, Object> root = new LinkedHashMap<>();
        Map<String, Map<String, Object>> sections = new TreeMap<>();
        values.forEach((key, value) -> {
            int dot = key.indexOf('.');
            if (dot < 0) {
                root.put(key, value);
            } else {
                sections.computeIfAbsent(key.substring(0, dot), _ -> new TreeMap<>())
                        .put(key.substring(dot + 1), value);
            }
        });
        root.putAll(sections);
        if (!vpns.isEmpty()) {
            root.put("vpns", vpns.values().stream().map(Vpn::toMap).toList());
        }
        DumperOptions options = new DumperOptions();
        options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        return new Yaml(options).dump(plain(Map.of("leanleaf", root)));
    }

    private static Object plain(Object value) {
        return switch (value) {
            case Map<?, ?> map -> {
                Map<Object, Object> copy = new LinkedHashMap<>();
                map.forEach((key, item) -> copy.put(key, plain(item)));
                yield copy;
            }
            case Collection<?> items -> items.stream().map(Config::plain).toList();
            case Number _, Boolean _ -> value;
            default -> value.toString();
        };
    }
}
