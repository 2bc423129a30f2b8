package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.model.annotation.SpecReplicas;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a store is to be. */
@ValidationRule(
        value = "self.changelog.topic != self.source.topic",
        message =
                "changelog.topic must not be the source topic, because the store writes to it; leave it out to get a name of its own")
@ValidationRule(
        value = "size(self.changelog.topic) == 0 || self.changelog.topic != self.source.deadLetterTopic",
        message = "source.deadLetterTopic must not be the changelog")
@ValidationRule(
        value = "size(self.changelog.topic) == 0 || self.changelog.topic != oldSelf.changelog.topic || ("
                + CacheStoreSpec.SAME_DATA_SETTINGS
                + " && self.changelog.partitions == oldSelf.changelog.partitions && self.rebuild == oldSelf.rebuild)",
        message =
                "this edit builds a new version beside the old one, so it needs a new changelog.topic; or leave that out to get a name of its own")
@ValidationRule(
        value =
                "!self.http.writes || ((!has(self.source.envelope) || self.source.envelope == 'None') && (!has(self.source.key) || size(self.source.key) == 0) && self.source.keyFormat != 'json' && (!has(self.source.schemaRegistry.type) || self.source.schemaRegistry.type == 'Confluent'))",
        message =
                "http.writes cannot be used with source.envelope, source.key, keyFormat json or schemaRegistry.type Apicurio, because a write could not be turned back into the topic's record")
@ValidationRule(
        value = CacheStoreSpec.HAS_CHANGELOG + " || size(self.source.deadLetterTopic) == 0",
        message =
                "source.deadLetterTopic cannot be used with changelog.enabled false, because such a store writes nothing to Kafka")
@ValidationRule(
        value = CacheStoreSpec.HAS_CHANGELOG + " || self.storage.type != 'Redis'",
        message =
                "storage.type Redis cannot be used with changelog.enabled false, because each pod then holds every key itself")
@ValidationRule(
        value = CacheStoreSpec.HAS_CHANGELOG + " || self.writers == 0",
        message = "writers cannot be used with changelog.enabled false, because every pod then reads the source")
@ValidationRule(
        value =
                CacheStoreSpec.HAS_CHANGELOG
                        + " || ((!has(self.kafka.producerProperties) || size(self.kafka.producerProperties) == 0) && (!has(self.kafka.changelogProperties) || size(self.kafka.changelogProperties) == 0))",
        message =
                "kafka.producerProperties and kafka.changelogProperties are for a changelog; with changelog.enabled false, use kafka.consumerProperties")
@ValidationRule(
        value = "!has(self.indexes) || size(self.indexes) == 0 || self.storage.type != 'Redis'",
        message = "indexes cannot be used with storage.type Redis; use Memory or Disk")
@ValidationRule(
        value =
                "self.storage.type != 'Disk' || !has(self.pod.resources) || !has(self.pod.resources.limits) || !has(self.pod.resources.limits.memory) || !isQuantity(string(self.pod.resources.limits.memory)) || quantity(string(self.pod.resources.limits.memory)).compareTo(quantity('384Mi')) >= 0",
        message = "storage.type Disk needs pod.resources.limits.memory of at least 384Mi")
@ValidationRule(
        value =
                "!has(self.indexes) || size(self.indexes) == 0 || size(self.source.transform) > 0 || !(self.source.valueFormat in ['string', 'bytes', 'int32', 'int64', 'double'])",
        message = "indexes need values that are served as JSON; leave source.valueFormat out, or set it to json")
public record CacheStoreSpec(
        @Required @JsonPropertyDescription("The Kafka cluster that has the source and the changelog. Required.")
        KafkaSpec kafka,

        @Required @JsonPropertyDescription("The topic to serve. Required.")
        SourceSpec source,

        @Default("{}")
        @JsonPropertyDescription(
                "The compacted topic in which the store keeps what it serves. Default: one of its own, kept when the store is deleted.")
        ChangelogSpec changelog,

        @SpecReplicas
        @Min(0)
        @Max(CacheStoreSpec.MOST_PODS)
        @Default("" + CacheStoreSpec.DEFAULT_REPLICAS)
        @JsonPropertyDescription(
                "How many pods. Default 2. Pods beyond `copies` share the keys, so each needs less memory. 0 suspends the store and keeps its changelog.")
        Integer replicas,

        @Min(1)
        @Max(CacheStoreSpec.MOST_PODS)
        @Default("" + CacheStoreSpec.DEFAULT_COPIES)
        @JsonPropertyDescription(
                "How many pods hold each partition, at most `replicas`. Default 2. With 1, some keys answer 503 while their pod restarts. Ignored if there is no changelog.")
        Integer copies,

        @Min(0)
        @Max(CacheStoreSpec.MOST_PODS)
        @Default("0")
        @JsonPropertyDescription(
                "How many pods ingest the source, counted from the first. Default 0, which means all. With 1, no new value arrives while that pod is down.")
        Integer writers,

        @Default("{}") @JsonPropertyDescription("Where the pods keep what they serve. Default: in their memory.")
        StorageSpec storage,

        @Size(max = 8)
        @JsonPropertyDescription(
                "Fields of the value by which keys can be looked up. Default: none. Not with Redis. A change restarts the pods one at a time, and needs no new changelog.")
        List<IndexSpec> indexes,

        @Default("{}")
        @JsonPropertyDescription("How the store answers. Default: clients check each cached value before they use it.")
        HttpSpec http,

        @Default("{}")
        @JsonPropertyDescription(
                "Prometheus scraping and alerts. Default: on, where the Prometheus Operator is installed.")
        MonitoringSpec monitoring,

        @JsonPropertyDescription(
                "Keeps a NetworkPolicy for the pods, even if it is `{}`. Default: none, so any pod can reach them.")
        @Nullable
        NetworkPolicySpec networkPolicy,

        @Default("\"\"")
        @Size(max = 256)
        @JsonPropertyDescription(
                "Any new text builds a fresh version from the source, beside the one that is serving. Default: empty.")
        String rebuild,

        @Default("false")
        @JsonPropertyDescription(
                "Lets a new version replace one that has keys which the source has dropped, or which it skips as bad, and so loses them. Default false: the store is Stalled instead.")
        Boolean allowIncompleteSource,

        @Default("{}")
        @JsonPropertyDescription(
                "The store's pods. Default: the operator's image, with 512Mi. A change here restarts them one at a time.")
        PodOverrides pod,

        @JsonPropertyDescription("The Service that clients call. Default: one of type ClusterIP.")
        ServiceSpec service,

        @JsonPropertyDescription(
                "The pods' logs. Default: level `info`. A change here restarts the pods one at a time.")
        LoggingSpec logging,

        @Size(max = 32)
        @ValidationRule(value = ValidationRules.KEYS, message = ValidationRules.KEYS_MESSAGE)
        @ValidationRule(value = ValidationRules.LABEL_VALUES, message = ValidationRules.LABEL_VALUES_MESSAGE)
        @JsonPropertyDescription(
                "Labels for every object of the store. Default: none. The pods have them too, so a change restarts them. An object's own labels win.")
        Map<String, String> commonLabels,

        @Size(max = 32)
        @ValidationRule(value = ValidationRules.KEYS, message = ValidationRules.KEYS_MESSAGE)
        @JsonPropertyDescription(
                "Annotations for every object of the store. Default: none. The pods have them too, so a change restarts them. An object's own annotations win.")
        Map<String, String> commonAnnotations) {

    /** The CRD's generator puts a comparison of each setting that shapes the data in its place. */
    static final String SAME_DATA_SETTINGS = "SAME_DATA_SETTINGS";

    static final String HAS_CHANGELOG = "!has(self.changelog.enabled) || self.changelog.enabled";

    static final int MOST_PODS = 256;
    static final int DEFAULT_REPLICAS = 2;
    static final int DEFAULT_COPIES = 2;

    public CacheStoreSpec {
        changelog = requireNonNullElse(changelog, ChangelogSpec.DEFAULT);
        replicas = requireNonNullElse(replicas, DEFAULT_REPLICAS);
        copies = requireNonNullElse(copies, DEFAULT_COPIES);
        writers = requireNonNullElse(writers, 0);
        storage = requireNonNullElse(storage, StorageSpec.DEFAULT);
        indexes = requireNonNullElse(indexes, List.of());
        http = requireNonNullElse(http, HttpSpec.DEFAULT);
        monitoring = requireNonNullElse(monitoring, MonitoringSpec.DEFAULT);
        rebuild = requireNonNullElse(rebuild, "");
        allowIncompleteSource = requireNonNullElse(allowIncompleteSource, false);
        pod = requireNonNullElse(pod, PodOverrides.DEFAULT);
        service = requireNonNullElse(service, ServiceSpec.DEFAULT);
        logging = requireNonNullElse(logging, LoggingSpec.DEFAULT);
        commonLabels = requireNonNullElse(commonLabels, Map.of());
        commonAnnotations = requireNonNullElse(commonAnnotations, Map.of());
    }
}
