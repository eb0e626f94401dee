package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.type.LogicalType;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.DaemonSet;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import java.util.ArrayList;
import java.util.List;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** Rendered objects in Kubernetes' own types. An unknown kind or field, a repeated key or a wrong type is an error. */
final class Manifests {
    private static final List<Class<? extends HasMetadata>> KINDS = List.of(
            ConfigMap.class,
            Secret.class,
            Service.class,
            StatefulSet.class,
            DaemonSet.class,
            PodDisruptionBudget.class,
            PodMonitor.class,
            PrometheusRule.class);

    private static final ObjectMapper STRICT = JsonMapper.builder()
            .annotationIntrospector(new NoAdditionalProperties())
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .withCoercionConfig(
                    LogicalType.Textual,
                    text -> text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Float, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
            .build();

    /** Multus' one resource, of which fabric8 has no model. */
    record Attachment(String apiVersion, String kind, io.fabric8.kubernetes.api.model.ObjectMeta metadata, Spec spec) {
        record Spec(String config) {}
    }

    /** The model would keep unknown fields in {@code additionalProperties}. Without that setter they fail. */
    private static final class NoAdditionalProperties extends JacksonAnnotationIntrospector {
        private static final long serialVersionUID = 1;

        @Override
        public Boolean hasAnySetter(Annotated member) {
            return false;
        }
    }

    private final List<Object> objects = new ArrayList<>();

    Manifests(String rendered) {
        for (Object document : yaml().loadAll(rendered)) {
            if (document != null) {
                JsonNode tree = STRICT.valueToTree(document);
                objects.add(STRICT.convertValue(
                        tree,
                        typeOf(
                                tree.path("apiVersion").asText(),
                                tree.path("kind").asText())));
            }
        }
    }

    /** Reads YAML, and so JSON. */
    static JsonNode tree(String text) {
        return STRICT.valueToTree(yaml().load(text));
    }

    <T> List<T> all(Class<T> kind) {
        return objects.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    <T> T only(Class<T> kind) {
        assertThat(all(kind)).hasSize(1);
        return all(kind).getFirst();
    }

    <T extends HasMetadata> T named(Class<T> kind, String name) {
        return all(kind).stream()
                .filter(object -> object.getMetadata().getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + kind.getSimpleName() + " " + name));
    }

    PodTemplateSpec pod(String role) {
        return role.equals("pe")
                ? only(DaemonSet.class).getSpec().getTemplate()
                : only(StatefulSet.class).getSpec().getTemplate();
    }

    /** What is below {@code leanleaf} in a role's file. */
    JsonNode settings(String role) {
        return tree(named(ConfigMap.class, "leanleaf-" + role).getData().get("leanleaf.yaml"))
                .path("leanleaf");
    }

    /** The CNI configuration of a VPN. */
    JsonNode attachment(String vpn) {
        return all(Attachment.class).stream()
                .filter(attachment -> attachment.metadata().getName().equals(vpn))
                .map(attachment -> tree(attachment.spec().config()))
                .findFirst()
                .orElseThrow();
    }

    /** The name under which a cluster's DNS gives the reflectors' addresses. */
    String reflectorsName() {
        var service = only(Service.class).getMetadata();
        return service.getName() + "." + service.getNamespace() + ".svc.cluster.local";
    }

    private static Class<?> typeOf(String apiVersion, String kind) {
        if (apiVersion.equals("k8s.cni.cncf.io/v1") && kind.equals("NetworkAttachmentDefinition")) {
            return Attachment.class;
        }
        return KINDS.stream()
                .filter(type -> HasMetadata.getKind(type).equals(kind)
                        && HasMetadata.getApiVersion(type).equals(apiVersion))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown kind " + apiVersion + " " + kind));
    }

    private static Yaml yaml() {
        LoaderOptions options = new LoaderOptions();
        options.setAllowDuplicateKeys(false);
        return new Yaml(options);
    }
}
