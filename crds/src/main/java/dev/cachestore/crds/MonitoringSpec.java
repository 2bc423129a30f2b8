package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.Map;

/** Prometheus scraping and alerts. */
public record MonitoringSpec(
        @Default("true")
        @JsonPropertyDescription(
                "Whether to keep a PodMonitor and a PrometheusRule. Default true. Without their CRDs the store is Ready all the same, and MonitoringReady is False.")
        Boolean enabled,

        @Min(0)
        @Max(Integer.MAX_VALUE)
        @Default("" + DEFAULT_LAG)
        @JsonPropertyDescription(
                "How many records a pod may be behind the source. Default 10000. Past it, CaughtUp is False, and after five minutes an alert fires.")
        Integer maxLagRecords,

        @Min(2)
        @Max(Integer.MAX_VALUE)
        @Default("" + DEFAULT_STALENESS)
        @JsonPropertyDescription(
                "How many seconds a pod may be behind the source. Default 60. Past it, CaughtUp is False, and after a minute an alert fires.")
        Integer maxStalenessSeconds,

        @Size(max = 32)
        @ValidationRule(value = ValidationRules.KEYS, message = ValidationRules.KEYS_MESSAGE)
        @ValidationRule(value = ValidationRules.LABEL_VALUES, message = ValidationRules.LABEL_VALUES_MESSAGE)
        @JsonPropertyDescription(
                "Labels for the PodMonitor and the PrometheusRule. Default: none. kube-prometheus-stack ignores both unless they have its `release` label.")
        Map<String, String> labels) {

    static final int DEFAULT_LAG = 10_000;
    static final int DEFAULT_STALENESS = 60;
    static final MonitoringSpec DEFAULT = new MonitoringSpec(true, DEFAULT_LAG, DEFAULT_STALENESS, Map.of());

    public MonitoringSpec {
        enabled = requireNonNullElse(enabled, true);
        maxLagRecords = requireNonNullElse(maxLagRecords, DEFAULT_LAG);
        maxStalenessSeconds = requireNonNullElse(maxStalenessSeconds, DEFAULT_STALENESS);
        labels = requireNonNullElse(labels, Map.of());
    }
}
