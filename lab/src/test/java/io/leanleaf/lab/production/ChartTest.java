package io.leanleaf.lab.production;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.DaemonSet;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChartTest {
    private final Manifests full = Chart.withFullValues();

    @Test
    void helmFindsNothingToLint() {
        LintResult result = new Helm(Chart.DIRECTORY).lint().strict().call();
        assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
    }

    @Test
    void theDefaultsNeedNoCustomResource() {
        Manifests defaults = Chart.withDefaults();
        assertThat(defaults.all(HasMetadata.class))
                .extracting(HasMetadata::getKind)
                .containsExactlyInAnyOrder(
                        "ConfigMap", "ConfigMap", "Service", "StatefulSet", "PodDisruptionBudget", "DaemonSet");
        assertThat(defaults.all(Manifests.Attachment.class)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{apiVersion: apps/v1, kind: DaemonSet, spec: {template: {spec: {hostNetwrok: true}}}}",
                "{apiVersion: apps/v1, kind: DaemonSet, spec: {minReadySeconds: '5'}}",
                "{apiVersion: v1, kind: ConfigMap, metadata: {labels: {version: 1}}}",
                "{apiVersion: apps/v2, kind: DaemonSet}"
            })
    void theCheckOfManifestsIsStrict(String manifest) {
        assertThatIllegalArgumentException().isThrownBy(() -> new Manifests(manifest));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            vpn: []                                                      | vpn
            vpns: [{name: a}]                                            | vni
            vpns: [{name: a, vni: 16777216}]                             | vni
            vpns: [{name: Not_A_Label, vni: 1}]                          | name
            vpns: [{name: a, vni: 1, admission: closed}]                 | admission
            vpns: [{name: a, vni: 1, routeTarget: "1:1"}]                | routeTarget
            vpns: [{name: a, vni: 1, pins: [{mac: nope, pe: 192.0.2.1}]}] | mac
            vpns: [{name: a, vni: 7}, {name: b, vni: 7}]                 | two entries have the vni 7
            vpns: [{name: a, vni: 1}, {name: a, vni: 2}]                 | two entries have the name a
            nodeCidrs: [10.0.0.0/33]                                     | nodeCidrs
            reflector: {replicas: 0}                                     | replicas
            pe: {maxUnavailable: 0}                                      | maxUnavailable
            md5Key: {existingSecret: besides-the-value}                  | md5Key
            config: {bgp: {md5-key: in-a-config-map}}                    | md5-key
            pe: {config: {router-id: 192.0.2.1}}                         | router-id
            """)
    void badValuesAreRefusedByName(String values, String named) {
        assertThatThrownBy(() -> Chart.with(values))
                .hasMessageFindingMatch("(?s)(specifications of the schema|vpns: ).*" + named);
    }

    @ParameterizedTest
    @CsvSource({"pe, NET_RAW", "reflector, NET_BIND_SERVICE"})
    void aPodHasOnlyThePrivilegesThatItNeeds(String role, String capability) {
        PodSpec pod = full.pod(role).getSpec();
        var security = pod.getContainers().getFirst().getSecurityContext();
        assertThat(security.getCapabilities().getDrop()).containsExactly("ALL");
        assertThat(security.getCapabilities().getAdd()).containsExactly("NET_ADMIN", capability);
        assertThat(security.getReadOnlyRootFilesystem()).isTrue();
        assertThat(security.getAllowPrivilegeEscalation()).isFalse();
        assertThat(pod.getAutomountServiceAccountToken()).isFalse();
        assertThat(pod.getHostNetwork()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pe", "reflector"})
    void everyMountHasItsVolume(String role) {
        for (Manifests manifests : List.of(full, Chart.withDefaults())) {
            PodSpec pod = manifests.pod(role).getSpec();
            assertThat(pod.getContainers().getFirst().getVolumeMounts())
                    .extracting(VolumeMount::getName)
                    .containsExactlyInAnyOrderElementsOf(
                            pod.getVolumes().stream().map(Volume::getName).toList());
        }
    }

    @Test
    void selectorsPickTheirOwnPods() {
        assertThat(rolesOf(full.only(DaemonSet.class).getSpec().getSelector().getMatchLabels()))
                .containsExactly("pe");
        assertThat(rolesOf(full.only(PodMonitor.class).getSpec().getSelector().getMatchLabels()))
                .hasSize(2);
        assertThat(List.of(
                        full.only(StatefulSet.class).getSpec().getSelector().getMatchLabels(),
                        full.only(PodDisruptionBudget.class)
                                .getSpec()
                                .getSelector()
                                .getMatchLabels(),
                        full.only(Service.class).getSpec().getSelector()))
                .allSatisfy(selector -> assertThat(rolesOf(selector)).containsExactly("reflector"));
    }

    @Test
    void noPeRunsOnAReflectorsNode() {
        var excluded = full.pod("pe")
                .getSpec()
                .getAffinity()
                .getNodeAffinity()
                .getRequiredDuringSchedulingIgnoredDuringExecution()
                .getNodeSelectorTerms()
                .getFirst()
                .getMatchExpressions()
                .getFirst();
        assertThat(excluded.getOperator()).isEqualTo("NotIn");
        assertThat(full.pod("reflector").getSpec().getNodeSelector())
                .containsEntry(excluded.getKey(), excluded.getValues().getFirst());
    }

    @Test
    void theApiStaysOnLoopbackUnlessItIsScraped() {
        Container closed =
                Chart.withDefaults().pod("pe").getSpec().getContainers().getFirst();
        assertThat(closed.getEnv()).extracting(EnvVar::getName).doesNotContain("SERVER_ADDRESS");
        assertThat(closed.getReadinessProbe().getHttpGet().getHost()).isEqualTo("127.0.0.1");

        Container scraped = full.pod("pe").getSpec().getContainers().getFirst();
        assertThat(scraped.getEnv()).extracting(EnvVar::getName).contains("SERVER_ADDRESS");
        assertThat(scraped.getReadinessProbe().getHttpGet().getHost()).isNull();
    }

    @Test
    void eachRoleGetsItsOwnKeys() {
        JsonNode pe = full.settings("pe");
        JsonNode reflector = full.settings("reflector");
        assertThat(pe.at("/asn").asText()).isEqualTo("4200000000");
        assertThat(pe.at("/bgp/reflectors/0").asText()).isEqualTo(full.reflectorsName());
        assertThat(pe.at("/bgp/hold-time").asText()).isEqualTo("30s");
        assertThat(pe.at("/mac-table/limit").asInt()).isEqualTo(1024);
        assertThat(pe.at("/vpns/1").fieldNames())
                .toIterable()
                .contains("admission")
                .doesNotContain("pins", "attachment");
        assertThat(reflector.has("mac-table")).isFalse();
        assertThat(reflector.at("/vpns/1").fieldNames())
                .toIterable()
                .contains("pins")
                .doesNotContain("admission");
        assertThat(reflector.at("/vpns/1/pins/0/mac").asText()).isEqualTo("52:54:00:12:34:56");
    }

    @Test
    void vpnsClientsAndSecretsChangeWithoutRollingThePods() {
        Manifests reloaded = Chart.with("{vpns: [], nodeCidrs: [198.51.100.0/24], md5Key: {value: another}}");
        Manifests restarted = Chart.with("vxlan: {port: 4791}");
        for (String role : List.of("pe", "reflector")) {
            assertThat(reloaded.pod(role)).isEqualTo(full.pod(role));
            assertThat(restarted.pod(role)).isNotEqualTo(full.pod(role));
        }
    }

    @Test
    void aSecretThatExistsIsMountedAndNotCopied() {
        Manifests manifests = Chart.with("md5Key: {value: '', existingSecret: mine, key: password}");
        assertThat(manifests.only(Secret.class).getData()).containsOnlyKeys("api-token");
        assertThat(manifests.pod("pe").getSpec().getVolumes())
                .filteredOn(volume -> volume.getProjected() != null)
                .flatMap(volume -> volume.getProjected().getSources())
                .map(source -> source.getSecret().getName() + "/"
                        + source.getSecret().getItems().getFirst().getKey())
                .containsExactlyInAnyOrder("mine/password", "leanleaf-secrets/api-token");
    }

    @Test
    void aVpnIsAttachableInEachOfItsNamespaces() {
        assertThat(full.all(Manifests.Attachment.class))
                .map(attachment -> attachment.metadata().getNamespace() + "/"
                        + attachment.metadata().getName())
                .containsExactlyInAnyOrder("shop/blue", "billing/blue", "fabric/red", "fabric/green");
        assertThat(full.attachment("red").path("bridge").asText()).isEqualTo("br16777215");
        assertThat(full.attachment("green").at("/ipam/range").asText()).isEqualTo("10.3.0.0/16");
    }

    @Test
    void thePackagedChartHoldsTheDashboardsAndRules(@TempDir Path directory) throws IOException {
        new Helm(Chart.DIRECTORY).packageIt().withDestination(directory).call();
        Manifests packaged;
        try (Stream<Path> archives = Files.list(directory)) {
            packaged = Chart.render(archives.findFirst().orElseThrow(), Chart.FULL_VALUES);
        }
        assertThat(packaged.named(ConfigMap.class, "leanleaf-dashboards")
                        .getData()
                        .values())
                .map(Manifests::tree)
                .containsExactlyInAnyOrderElementsOf(
                        Dashboard.all().stream().map(Dashboard::json).toList());
        assertThat(packaged.only(PrometheusRule.class).getSpec().getGroups())
                .flatMap(group -> group.getRules())
                .map(Rule::getAlert)
                .isEqualTo(Manifests.tree(Checkout.read("grafana/alerts/rules.yaml"))
                        .findValuesAsText("alert"));
    }

    private List<String> rolesOf(Map<String, String> selector) {
        return Stream.of("pe", "reflector")
                .filter(role ->
                        full.pod(role).getMetadata().getLabels().entrySet().containsAll(selector.entrySet()))
                .toList();
    }
}
