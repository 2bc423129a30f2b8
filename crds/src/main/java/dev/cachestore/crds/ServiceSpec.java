package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Service that clients call. */
public record ServiceSpec(
        @JsonPropertyDescription(
                "As in a Service. Default `ClusterIP`. The other two can be reached from outside the cluster, so set `http.tokenSecret` with them.")
        @Nullable
        Type type,

        @Size(max = 32)
        @ValidationRule(value = ValidationRules.KEYS, message = ValidationRules.KEYS_MESSAGE)
        @JsonPropertyDescription("Annotations for this Service alone, such as a load balancer's. Default: none.")
        Map<String, String> annotations) {

    static final ServiceSpec DEFAULT = new ServiceSpec(null, Map.of());

    /** Kubernetes' own names. */
    public enum Type {
        ClusterIP,
        NodePort,
        LoadBalancer
    }

    public ServiceSpec {
        annotations = requireNonNullElse(annotations, Map.of());
    }
}
