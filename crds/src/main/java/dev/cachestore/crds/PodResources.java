package dev.cachestore.crds;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.Quantity;
import org.jspecify.annotations.Nullable;

/** A pod's CPU and memory. */
@ValidationRule(
        value = "!has(self.limits) || !has(self.limits.memory) || !isQuantity(string(self.limits.memory))"
                + " || quantity(string(self.limits.memory)).compareTo(quantity('256Mi')) >= 0",
        message = "limits.memory must be at least 256Mi")
public record PodResources(
        @JsonPropertyDescription(
                "What the scheduler sets aside. Default: 100m of CPU, and as much memory as the limit.")
        @Nullable
        Amounts requests,

        @JsonPropertyDescription(
                "What a pod may use. Default: any CPU, and 512Mi of memory or the request if that is more. Memory must be 256Mi or more.")
        @Nullable
        Amounts limits) {

    static final String QUANTITY = "string(self).matches('^[0-9]{1,15}([.][0-9]{1,9})?([mkMGT]|[KMGT]i)?$')";
    static final String QUANTITY_MESSAGE = "must be a quantity, such as 500m, 2 or 1Gi";

    /** Amounts of each resource. */
    public record Amounts(
            @ValidationRule(value = QUANTITY, message = QUANTITY_MESSAGE)
            @JsonPropertyDescription("CPU, such as `500m` or `2`. Default: see the field above.")
            @Nullable
            Quantity cpu,

            @ValidationRule(value = QUANTITY, message = QUANTITY_MESSAGE)
            @JsonPropertyDescription("Memory, such as `1Gi`. Default: see the field above.")
            @Nullable
            Quantity memory,

            @JsonProperty("ephemeral-storage")
            @ValidationRule(value = QUANTITY, message = QUANTITY_MESSAGE)
            @JsonPropertyDescription(
                    "Local disk, for logs, and for `Disk` storage that has no `size`. Default: not set.")
            @Nullable
            Quantity ephemeralStorage) {}
}
