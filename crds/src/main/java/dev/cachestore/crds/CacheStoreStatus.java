package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.kubernetes.model.annotation.LabelSelector;
import io.fabric8.kubernetes.model.annotation.StatusReplicas;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the operator last saw. Numbers that change all the time are in the pods' metrics instead. */
public record CacheStoreStatus(
        @JsonPropertyDescription(
                "The generation of the spec that this status is about; -1 until the operator has seen the store.")
        long observedGeneration,

        @JsonPropertyDescription("The URL of the store's Service.") @Nullable
        String endpoint,

        @JsonPropertyDescription("The version that is serving: a hash of the settings that shape the data.") @Nullable
        String version,

        @JsonPropertyDescription("The changelog topic of that version.") @Nullable
        String changelogTopic,

        @JsonPropertyDescription(
                "Kafka's id of that topic, once the store has opened it. A topic with another id is not taken for it.")
        @Nullable
        String changelogTopicId,

        @StatusReplicas @Min(0) @Max(Integer.MAX_VALUE) @JsonPropertyDescription("How many pods exist.")
        int replicas,

        @Min(0) @Max(Integer.MAX_VALUE) @JsonPropertyDescription("How many pods are ready.")
        int readyReplicas,

        @LabelSelector @JsonPropertyDescription("Selects the store's pods, for autoscalers.") @Nullable
        String selector,

        @JsonPropertyDescription(
                "Ready, with Reconciling or Stalled while it is False; and ChangelogReady, CaughtUp and MonitoringReady.")
        List<Condition> conditions) {

    static final CacheStoreStatus UNSEEN = new CacheStoreStatus(-1, null, null, null, null, 0, 0, null, List.of());

    /** One aspect of the store's state. */
    public record Condition(
            @Required @JsonPropertyDescription("Which aspect.")
            String type,

            @Required @JsonPropertyDescription("True, False or Unknown.")
            String status,

            @Required @JsonPropertyDescription("Why, in one word.")
            String reason,

            @Required @JsonPropertyDescription("The cause, and what to do about it.")
            String message,

            @Required @JsonPropertyDescription("When the status last changed.")
            String lastTransitionTime,

            @JsonPropertyDescription("The generation of the spec that this is about.")
            long observedGeneration) {}

    public CacheStoreStatus {
        conditions = requireNonNullElse(conditions, List.of());
    }

    public Optional<Condition> condition(String type) {
        return conditions.stream()
                .filter(condition -> condition.type().equals(type))
                .findFirst();
    }
}
