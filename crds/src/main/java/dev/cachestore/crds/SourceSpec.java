package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.cachestore.protocol.settings.Settings;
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
@ValidationRule(
        value =
                "(self.valueFormat != 'avro' && self.valueFormat != 'protobuf') || (has(self.valueSchema) && size(self.valueSchema.trim()) > 0)",
        message = "the formats avro and protobuf need valueSchema, because such records name no schema")
@ValidationRule(
        value =
                "!has(self.valueSchema) || size(self.valueSchema) == 0 || self.valueFormat in ['avro', 'protobuf', 'registry']",
        message = "valueSchema needs valueFormat avro, protobuf or registry")
@ValidationRule(
        value =
                "!has(self.envelope) || self.envelope == 'None' || !(self.valueFormat in ['string', 'bytes', 'int32', 'int64', 'double'])",
        message = "envelope needs values that are JSON or have a schema; leave valueFormat out, or set it to registry")
public record SourceSpec(
        @Required
        @Size(min = 1, max = 249)
        @ValidationRule(value = ValidationRules.TOPIC, message = ValidationRules.TOPIC_MESSAGE)
        @JsonPropertyDescription(
                "The topic's name. Required. The store waits until it exists, and writes to it only with `http.writes`.")
        String topic,

        @JsonPropertyDescription(
                "Default `string`: keys are looked up by their very bytes. Also `bytes`, `int32`, `int64`, `double`, `uuid`, `json` and `registry`, which are looked up as a person would type them.")
        String keyFormat,

        @JsonPropertyDescription(
                "Default `auto`: values are served unaltered, as JSON, text or bytes. With `json`, `string`, `bytes`, `int32`, `int64`, `double`, `registry`, `avro` or `protobuf`, one that does not fit is a bad record.")
        String valueFormat,

        @Size(max = LONGEST_SCHEMA)
        @JsonPropertyDescription(
                "The text of the values' schema, for the formats `avro` and `protobuf`. With `registry`, an Avro schema in which every version of a record is served. Default: none.")
        String valueSchema,

        @JsonPropertyDescription(
                "What is taken off keys and values, before the filter. Default `None`. `Connect` takes off Kafka Connect's schema wrapper, and converts decimals and times. `Debezium` does that too, and serves the row of each change event.")
        String envelope,

        @Size(max = LONGEST_EXPRESSION)
        @JsonPropertyDescription(
                "A CEL expression over `key`, `value`, `headers` and `timestamp`. Its result is the key under which a record is served. Default: the record's own key.")
        String key,

        @Default("{}")
        @JsonPropertyDescription(
                "For the format `registry`, which serves Avro, Protobuf and JSON Schema as plain JSON. Default: none.")
        RegistrySpec schemaRegistry,

        @Size(max = 64)
        @ValidationRule(
                value = "self.all(s, s.matches('^[^,[:space:]]([^,[:cntrl:]]*[^,[:space:]])?$'))",
                message = "each must be a record's name, with no comma")
        @JsonPropertyDescription(
                "The record names to keep, with or without their namespace. Default: all. A record of another schema is ignored.")
        List<String> schemas,

        @Size(max = LONGEST_EXPRESSION)
        @JsonPropertyDescription(
                "CEL over `key`, `value`, `headers` and `timestamp`. Default: none. A record for which it is false removes its key.")
        String filter,

        @Size(max = LONGEST_EXPRESSION)
        @JsonPropertyDescription("CEL over the same, whose result is served. Default: none, so the value is.")
        String transform,

        @Size(max = 9)
        @ValidationRule(
                value = "size(self) == 0 || self.matches('^" + Settings.TTL_PATTERN + "$')",
                message = "must be a whole number and one unit (s, m, h or d), such as 90s, 24h or 30d")
        @JsonPropertyDescription(
                "An entry is absent from this long after its record's timestamp, such as `90s`, `24h` or `30d`. Default: entries never expire.")
        String ttl,

        @JsonPropertyDescription(
                "What a bad record does. Default `Skip`: it is counted, and its key keeps its last good value. `Halt` stops its source partition there.")
        String onInvalid,

        @Size(max = 249)
        @ValidationRule(value = ValidationRules.TOPIC, message = ValidationRules.TOPIC_MESSAGE)
        @JsonPropertyDescription("A topic, which you create, for skipped records and their reasons. Default: none.")
        String deadLetterTopic) {

    public static final int LONGEST_EXPRESSION = 4096;
    public static final int LONGEST_SCHEMA = 32_768;

    public SourceSpec {
        keyFormat = requireNonNullElse(keyFormat, Settings.KEY_FORMAT.requireDefault());
        valueFormat = requireNonNullElse(valueFormat, Settings.VALUE_FORMAT.requireDefault());
        valueSchema = requireNonNullElse(valueSchema, Settings.VALUE_SCHEMA.requireDefault());
        envelope = requireNonNullElse(envelope, Settings.ENVELOPE.requireDefault());
        key = requireNonNullElse(key, Settings.KEY_EXPRESSION.requireDefault());
        schemaRegistry = requireNonNullElse(schemaRegistry, RegistrySpec.NONE);
        schemas = requireNonNullElse(schemas, Settings.SCHEMAS.requireDefault());
        filter = requireNonNullElse(filter, Settings.FILTER.requireDefault());
        transform = requireNonNullElse(transform, Settings.TRANSFORM.requireDefault());
        ttl = requireNonNullElse(ttl, Settings.TTL.requireDefault());
        onInvalid = requireNonNullElse(onInvalid, Settings.ON_INVALID.requireDefault());
        deadLetterTopic = requireNonNullElse(deadLetterTopic, Settings.DEAD_LETTER_TOPIC.requireDefault());
    }

    /** Whether a write over HTTP can be turned into one of the topic's records. */
    public boolean takesWrites() {
        return envelope.equals(Settings.ENVELOPE.requireDefault())
                && key.isBlank()
                && !keyFormat.equals("json")
                && schemaRegistry.type().equals(Settings.SCHEMA_REGISTRY_TYPE.requireDefault());
    }
}
