package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;

/** The topic that is served, and what is made of its records. */
@ValidationRule(
        value = "(self.keyFormat != 'registry' && self.valueFormat != 'registry') || size(self.schemaRegistry.url) > 0",
        message = "the format registry needs schemaRegistry.url")
@ValidationRule(
        value = "size(self.schemas) == 0 || self.valueFormat == 'registry'",
        message = "schemas needs valueFormat registry, as other records have no schema")
@ValidationRule(value = "self.deadLetterTopic != self.topic", message = "deadLetterTopic must not be the source topic")
public record SourceSpec(
        @Required
        @Size(min = 1, max = 249)
        @ValidationRule(value = ValidationRules.TOPIC, message = ValidationRules.TOPIC_MESSAGE)
        @JsonPropertyDescription(
                "The topic's name. Required. The store waits until it exists, and writes to it only with `http.writes`.")
        String topic,

        @Default("string")
        @JsonPropertyDescription(
                "Default `string`: keys are looked up by their very bytes. Also `bytes`, `int32`, `int64`, `double`, `uuid` and `registry`, which are looked up as a person would type them.")
        KeyFormat keyFormat,

        @Default("auto")
        @JsonPropertyDescription(
                "Default `auto`: values are served unaltered, as JSON, text or bytes. With `json`, `string`, `bytes`, `int32`, `int64`, `double` or `registry`, one that does not fit is a bad record.")
        ValueFormat valueFormat,

        @Default("{}")
        @JsonPropertyDescription(
                "For the format `registry`, which serves Avro, Protobuf and JSON Schema as plain JSON. Default: none.")
        RegistrySpec schemaRegistry,

        @Default("[]")
        @Size(max = 64)
        @ValidationRule(
                value = "self.all(s, s.matches('^[^,[:space:]]([^,[:cntrl:]]*[^,[:space:]])?$'))",
                message = "each must be a record's name, with no comma")
        @JsonPropertyDescription(
                "The record names to keep, with or without their namespace. Default: all. A record of another schema is ignored.")
        List<String> schemas,

        @Default("\"\"")
        @Size(max = LONGEST_EXPRESSION)
        @JsonPropertyDescription(
                "CEL over `key`, `value`, `headers` and `timestamp`. Default: none. A record for which it is false removes its key.")
        String filter,

        @Default("\"\"")
        @Size(max = LONGEST_EXPRESSION)
        @JsonPropertyDescription("CEL over the same, whose result is served. Default: none, so the value is.")
        String transform,

        @Default("Skip")
        @JsonPropertyDescription(
                "What a bad record does. Default `Skip`: it is counted, and its key keeps its last good value. `Halt` stops its source partition there.")
        OnInvalid onInvalid,

        @Default("\"\"")
        @Size(max = 249)
        @ValidationRule(value = ValidationRules.TOPIC, message = ValidationRules.TOPIC_MESSAGE)
        @JsonPropertyDescription("A topic, which you create, for skipped records and their reasons. Default: none.")
        String deadLetterTopic) {

    public static final int LONGEST_EXPRESSION = 4096;

    /** How keys are read. */
    public enum KeyFormat {
        @JsonProperty("string")
        STRING,
        @JsonProperty("bytes")
        BYTES,
        @JsonProperty("int32")
        INT32,
        @JsonProperty("int64")
        INT64,
        @JsonProperty("double")
        DOUBLE,
        @JsonProperty("uuid")
        UUID,
        @JsonProperty("registry")
        REGISTRY
    }

    /** How values are read. */
    public enum ValueFormat {
        @JsonProperty("auto")
        AUTO,
        @JsonProperty("json")
        JSON,
        @JsonProperty("string")
        STRING,
        @JsonProperty("bytes")
        BYTES,
        @JsonProperty("int32")
        INT32,
        @JsonProperty("int64")
        INT64,
        @JsonProperty("double")
        DOUBLE,
        @JsonProperty("registry")
        REGISTRY
    }

    /** What a bad record does. */
    public enum OnInvalid {
        Skip,
        Halt
    }

    public SourceSpec {
        keyFormat = requireNonNullElse(keyFormat, KeyFormat.STRING);
        valueFormat = requireNonNullElse(valueFormat, ValueFormat.AUTO);
        schemaRegistry = requireNonNullElse(schemaRegistry, RegistrySpec.NONE);
        schemas = requireNonNullElse(schemas, List.of());
        filter = requireNonNullElse(filter, "");
        transform = requireNonNullElse(transform, "");
        onInvalid = requireNonNullElse(onInvalid, OnInvalid.Skip);
        deadLetterTopic = requireNonNullElse(deadLetterTopic, "");
    }
}
