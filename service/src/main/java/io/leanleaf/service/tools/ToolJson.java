package io.leanleaf.service.tools;

import io.leanleaf.codec.address.IpAddress;
import io.leanleaf.codec.address.IpPrefix;
import io.leanleaf.codec.address.MacAddress;
import io.leanleaf.codec.address.Vni;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.service.config.Secret;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** JSON for the tools. Addresses and the like are written as text, and so are secrets, whose text hides them. */
final class ToolJson {
    private static final JsonMapper MAPPER = mapper();

    private ToolJson() {}

    private static JsonMapper mapper() {
        SimpleModule asText = new SimpleModule();
        List.<Class<?>>of(
                        IpAddress.class,
                        IpPrefix.class,
                        MacAddress.class,
                        Vni.class,
                        RouteTarget.class,
                        Secret.class,
                        Path.class)
                .forEach(type -> asText.addSerializer(type, ToStringSerializer.instance));
        return JsonMapper.builder()
                .addModule(asText)
                .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
                .enumNamingStrategy(tools.jackson.databind.EnumNamingStrategies.KEBAB_CASE)
                .build();
    }

    static String write(Object value) {
        return MAPPER.writeValueAsString(value);
    }

    static JsonNode read(byte[] json) {
        return MAPPER.readTree(json);
    }
}
