package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

/** The topic that is served. */
public record SourceSpec(
        @Required
        @Size(min = 1, max = 249)
        @ValidationRule(value = Rules.TOPIC, message = Rules.TOPIC_MESSAGE)
        @ValidationRule(value = Rules.UNCHANGED, message = Rules.UNCHANGED_MESSAGE)
        @JsonPropertyDescription(
                "The topic's name. Required, and cannot be changed. The store waits until it exists, and only ever reads it.")
        String topic,

        @Default("string")
        @JsonPropertyDescription(
                "How keys are looked up. Default `string`: by their very bytes, percent-encoded in the URL.")
        KeyFormat keyFormat,

        @Default("auto")
        @JsonPropertyDescription(
                "How values are served. Default `auto`: unaltered, as JSON, text or bytes, whichever each one is.")
        ValueFormat valueFormat) {

    /** How keys are read. */
    public enum KeyFormat {
        @JsonProperty("string")
        STRING
    }

    /** How values are read. */
    public enum ValueFormat {
        @JsonProperty("auto")
        AUTO
    }

    public SourceSpec {
        keyFormat = requireNonNullElse(keyFormat, KeyFormat.STRING);
        valueFormat = requireNonNullElse(valueFormat, ValueFormat.AUTO);
    }
}
