package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The store's pods. Kubernetes' own large types pass through as plain JSON: the API server checks them in the
 * StatefulSet, and no value in them can stop the operator from reading the resource.
 */
public record PodOverrides(
        @Size(max = 512)
        @ValidationRule(value = "self.matches('^[^[:space:]]*$')", message = "an image's name has no spaces")
        @JsonPropertyDescription(
                "The store-runtime image. Default: the one that the operator was installed with, so pods follow its upgrades.")
        @Nullable
        String image,

        @Size(max = 16)
        @JsonPropertyDescription(
                "Secrets to pull the image with, in this namespace. Default: the chart's `storeImage.pullSecrets`.")
        List<Reference> imagePullSecrets,

        @JsonPropertyDescription(
                "CPU and memory. Default: 100m requested and 512Mi. The memory limit decides how many keys a pod can hold.")
        @Nullable
        PodResources resources,

        @Size(max = 4096)
        @JsonPropertyDescription(
                "More options for the JVM. Default: none. They come after the operator's, so `-Xmx` here replaces the heap size taken from the memory limit.")
        @Nullable
        String jvmOptions,

        @Size(max = 64)
        @JsonPropertyDescription("More environment variables. Default: none. Those that the operator sets are refused.")
        List<Variable> env,

        @Size(max = 32)
        @ValidationRule(value = ValidationRules.KEYS, message = ValidationRules.KEYS_MESSAGE)
        @ValidationRule(value = ValidationRules.LABEL_VALUES, message = ValidationRules.LABEL_VALUES_MESSAGE)
        @JsonPropertyDescription("More labels for the pods. Default: none. The operator's own labels win.")
        Map<String, String> labels,

        @Size(max = 32)
        @ValidationRule(value = ValidationRules.KEYS, message = ValidationRules.KEYS_MESSAGE)
        @JsonPropertyDescription("Annotations for the pods. Default: none. Changing one is a way to restart them.")
        Map<String, String> annotations,

        @Size(max = 32) @JsonPropertyDescription("As in a Pod. Default: none, so any node will do.")
        Map<String, String> nodeSelector,

        @Size(max = 32) @JsonPropertyDescription("As in a Pod. Default: none, so tainted nodes are avoided.")
        List<ObjectNode> tolerations,

        @JsonPropertyDescription(
                "As in a Pod. Default: none. With `podAffinity` or `podAntiAffinity` in it, the pods get no default spread constraints.")
        @Nullable
        ObjectNode affinity,

        @Size(max = 8)
        @JsonPropertyDescription(
                "As in a Pod. Default: the pods prefer different nodes, and different zones. A constraint with the same `topologyKey` replaces the default one.")
        List<ObjectNode> topologySpreadConstraints,

        @Size(max = 253)
        @JsonPropertyDescription("As in a Pod. Default: none, so the pods have the cluster's default priority.")
        @Nullable
        String priorityClassName,

        @Size(min = 1, max = 253)
        @ValidationRule(
                value = ValidationRules.SECRET,
                message = "must be the name of a service account in this namespace")
        @JsonPropertyDescription(
                "As in a Pod, for a cloud identity such as an IAM role. Default: the namespace's `default`. The pods get no API token with either.")
        @Nullable
        String serviceAccountName,

        @JsonPropertyDescription(
                "As in a Pod. Default: `runAsNonRoot`, the runtime's seccomp profile, and 65532 as `runAsUser` and `fsGroup` except on OpenShift. Each field that is given replaces its default.")
        @Nullable
        ObjectNode securityContext) {

    static final PodOverrides DEFAULT = new PodOverrides(
            null, List.of(), null, null, List.of(), Map.of(), Map.of(), Map.of(), List.of(), null, List.of(), null,
            null, null);

    /** An object in the store's namespace. */
    public record Reference(
            @Required @JsonPropertyDescription("The Secret's name. Required.")
            String name) {}

    /** An environment variable. */
    @ValidationRule(value = "!has(self.value) || !has(self.valueFrom)", message = "give value or valueFrom, not both")
    public record Variable(
            @Required
            @Size(min = 1, max = 253)
            @ValidationRule(
                    value = "!self.matches('^(" + OPERATOR_VARIABLES + ")$')",
                    message = "the operator sets this variable; use the field of the resource that it comes from")
            @JsonPropertyDescription("Its name. Required, and each may be given once.")
            String name,

            @JsonPropertyDescription("Its value. Default: empty.") @Nullable
            String value,

            @JsonPropertyDescription("Where to read its value, as in a Pod. Default: `value` is used.") @Nullable
            ObjectNode valueFrom) {}

    /**
     * Variables that the operator sets, or that would contradict it. The list cannot grow, since the rule would then
     * refuse manifests that were valid. For a variable that is not in it, the operator's value wins.
     */
    static final String OPERATOR_VARIABLES =
            "STORE_ID|SOURCE_TOPIC|CHANGELOG_TOPIC|KAFKA_BROKERS|KAFKA_(CONSUMER|PRODUCER|CHANGELOG)_PROPERTIES"
                    + "|POD_NAME|POD_NAMESPACE|PLACEMENT_FILE|PARTITIONS|PARTITIONS_REPLICA|WAIT_FOR_REPLICAS|USE_(REPLICA|PROCESSING)_ONLY"
                    + "|(KEY|VALUE)_FORMAT|(HTTP|ADMIN)_PORT|HTTP_CACHE_MAX_AGE_SECONDS|HTTP_DRAIN_SECONDS|JDK_JAVA_OPTIONS"
                    + "|SCHEMAS|FILTER|TRANSFORM|ON_INVALID|DEAD_LETTER_TOPIC|HTTP_(PATHS|WRITES|KEY_FIELD|(READ|WRITE)_TOKEN_FILE)|KAFKA_TLS|KAFKA_SASL_MECHANISM"
                    + "|(KAFKA_SASL|SCHEMA_REGISTRY|STORAGE)_(USERNAME|PASSWORD)|(KAFKA|SCHEMA_REGISTRY|STORAGE)_TLS_(CA|CERTIFICATE|KEY)"
                    + "|SCHEMA_REGISTRY_URL|STORAGE_(TYPE|URL|PREFIX)";

    public PodOverrides {
        imagePullSecrets = requireNonNullElse(imagePullSecrets, List.of());
        env = requireNonNullElse(env, List.of());
        labels = requireNonNullElse(labels, Map.of());
        annotations = requireNonNullElse(annotations, Map.of());
        nodeSelector = requireNonNullElse(nodeSelector, Map.of());
        tolerations = requireNonNullElse(tolerations, List.of());
        topologySpreadConstraints = requireNonNullElse(topologySpreadConstraints, List.of());
    }
}
