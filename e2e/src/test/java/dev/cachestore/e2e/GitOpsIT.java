package dev.cachestore.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.DebianPrograms;
import java.util.function.Supplier;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What Flux and Argo CD make of statuses that the operator has written, by their own means. */
@ExtendWith(OnCluster.class)
class GitOpsIT {
    @Test
    void eachSituationHasItsVerdictWhateverArrivesFirst(TestNamespace namespace) {
        Assumptions.assumeTrue(
                DebianPrograms.canRun("lua5.1") && DebianPrograms.canRunInstalled("go"), "This needs Lua and Go");
        Supplier<String> now = () -> namespace.kubectl("get", "cs", "c", "-o", "json");
        assertVerdicts(
                namespace.kubectl("create", "--dry-run=server", "-o", "json", "-f", "examples/customers.yaml"),
                "InProgress",
                "Progressing");

        StoreHandle store = namespace.apply("c", "replicas: 0, http: {tokenSecret: {name: tokens}}");
        store.awaitReason("Reconciling", "SecretMissing");
        assertVerdicts(now.get(), "InProgress", "Progressing");
        namespace.kubectl("create", "secret", "generic", "tokens", "--from-literal=read=a");
        store.awaitReason("Reconciling", "SourceMissing");
        assertVerdicts(now.get(), "InProgress", "Progressing");

        namespace.fillSource(0);
        store.awaitReason("Ready", "Suspended");
        assertVerdicts(now.get(), "Current", "Healthy");
        assertThat(store.get().getMetadata().getGeneration())
                .as("nobody has written the spec")
                .isEqualTo(1);
        assertVerdicts(
                namespace.kubectl(
                        "patch", "cs", "c", "--type=merge", "-p", "spec: {source: {filter: valeu}}", "-o", "json"),
                "InProgress",
                "Progressing");

        store.awaitReason("Stalled", "BadExpression");
        assertVerdicts(now.get(), "Failed", "Degraded");
    }

    private static void assertVerdicts(String store, String flux, String argo) {
        assertThat(Command.of("e2e/cluster/cluster", "kstatus")
                        .reading(store)
                        .run()
                        .strip())
                .endsWith(flux);

        String script = ClusterTool.yaml(ClusterTool.read("examples/gitops/argocd-cm.yaml"))
                .get("data")
                .get("resource.customizations.health.cachestore.dev_CacheStore")
                .asText();
        // Argo CD gives the script the object, and no library.
        String program = "local check = loadstring(%s)\nsetfenv(check, {obj = %s})\nprint(check().status)"
                .formatted(lua(TextNode.valueOf(script)), lua(Json.read(store, JsonNode.class)));
        assertThat(ClusterTool.of("lua5.1", "lua5.1", "-")
                        .reading(program)
                        .run()
                        .strip())
                .isEqualTo(argo);
    }

    private static String lua(JsonNode json) {
        if (json.isObject()) {
            return json.propertyStream()
                    .map(field -> "[ " + lua(TextNode.valueOf(field.getKey())) + " ] = " + lua(field.getValue()))
                    .collect(joining(", ", "{", "}"));
        }
        if (json.isArray()) {
            return json.valueStream().map(GitOpsIT::lua).collect(joining(", ", "{", "}"));
        }
        return json.isTextual() ? "[==[" + json.asText() + "]==]" : json.isNull() ? "nil" : json.toString();
    }
}
