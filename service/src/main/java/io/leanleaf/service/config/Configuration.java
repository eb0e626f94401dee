package io.leanleaf.service.config;

import io.leanleaf.codec.address.IpAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a daemon is told.
 *
 * @param spring the keys of the file and the arguments that are Spring Boot's, such as {@code logging.*}
 * @param secretFiles the files that secrets were read from
 */
public record Configuration(Settings settings, Api api, Map<String, String> spring, List<Path> secretFiles) {
    public static final int DEFAULT_API_PORT = 8179;

    /** Where the HTTP API listens. Port 0 takes any that is free. */
    public record Api(IpAddress address, int port, @Nullable Secret token) {
        public boolean isLoopback() {
            return address.toInetAddress().isLoopbackAddress();
        }
    }

    /** Reads and checks everything, or throws {@link ConfigException}. */
    public static Configuration load(Sources sources) {
        return load(sources, new KeyCatalog());
    }

    static Configuration load(Sources sources, KeyCatalog catalog) {
        List<Layer> layers = sources.read();
        SecretReader secrets = new SecretReader();
        Section ours = new Section("leanleaf", sources.toString(), layers, catalog);
        Section server = new Section("server", sources.toString(), layers, catalog);
        Settings settings = SettingsReader.read(ours, secrets);
        Api api = new Api(
                server.get(
                        "address",
                        "127.0.0.1",
                        text -> IpAddress.parse(text.equalsIgnoreCase("localhost") ? "127.0.0.1" : text)),
                server.get("port", String.valueOf(DEFAULT_API_PORT), Values.integer(0, 0xffff)),
                secrets.read(ours.section("api"), "token", SecretReader::token));
        layers.forEach(catalog::refuseUnread);
        return new Configuration(settings, api, SpringKeys.read(layers), secrets.files());
    }

    /** Leaves out Spring's keys, some of which are secret. */
    @Override
    public String toString() {
        return settings + " " + api;
    }
}
