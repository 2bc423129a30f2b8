package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.generator.annotation.Size;
import java.util.List;

/** Who may reach the store's pods. */
public record NetworkPolicySpec(
        @Size(max = 32)
        @JsonPropertyDescription(
                "Who may read and write, as in a NetworkPolicy's `from`. Default: the pods of this namespace.")
        List<ObjectNode> from,

        @Size(max = 32)
        @JsonPropertyDescription(
                "Who may reach the admin port besides the operator, in the same form. Default: nobody, so name your Prometheus.")
        List<ObjectNode> metricsFrom) {

    public NetworkPolicySpec {
        from = requireNonNullElse(from, List.of());
        metricsFrom = requireNonNullElse(metricsFrom, List.of());
    }
}
