package dev.cachestore.runtime.format.pipeline;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.format.DataFormat;
import dev.cachestore.runtime.format.InvalidDataException;
import dev.cachestore.runtime.format.KeyFormat;
import dev.cachestore.runtime.format.PlainFormat;
import dev.cachestore.runtime.format.TypedValue;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Judges source records, the same way on every pod. It throws only as {@link SourceFormats} does. Safe from any thread. */
public final class RecordPipeline {
    public static final String KEY_SCHEMA_ID = "__key_schema_id";
    private static final String VALUE_SCHEMA_ID = "__value_schema_id";

    private final SourceFormats formats;
    private final List<String> schemas;
    private final @Nullable RecordExpressions expressions;
    private final @Nullable ValueTransform function;

    /** {@code schemas} are the record names to keep; empty for all. */
    public RecordPipeline(
            SourceFormats formats,
            List<String> schemas,
            @Nullable RecordExpressions expressions,
            @Nullable ValueTransform function) {
        this.formats = formats;
        this.schemas = schemas;
        this.expressions = expressions;
        this.function = function;
    }

    public SourceFormats formats() {
        return formats;
    }

    public RecordOutcome apply(byte @Nullable [] key, byte @Nullable [] value, Headers headers, long timestamp) {
        TypedValue decodedKey;
        TypedValue decoded;
        byte[] canonical;
        try {
            decoded = value == null ? null : decode(formats.values(), value, headers, VALUE_SCHEMA_ID, "the value");
            if (decoded != null && !isKept(decoded.schema())) {
                return new RecordOutcome.Ignore();
            }
            if (key == null) {
                return new RecordOutcome.Invalid(SkipReason.NO_KEY, "it has no key");
            }
            decodedKey = decode(formats.keys(), key, headers, KEY_SCHEMA_ID, "the key");
            canonical = formats.keyFormat().canonical(decodedKey);
        } catch (InvalidDataException e) {
            return !e.schema().isEmpty() && !isKept(e.schema())
                    ? new RecordOutcome.Ignore()
                    : new RecordOutcome.Invalid(SkipReason.MALFORMED, String.valueOf(e.getMessage()));
        }
        if (canonical.length > Limit.KEY_BYTES.max()) {
            return new RecordOutcome.Invalid(
                    SkipReason.TOO_LARGE, "its key is over " + Limit.KEY_BYTES.max() + " bytes");
        }
        if (decoded == null) {
            return new RecordOutcome.Remove(canonical, false);
        }
        try {
            TypedValue shaped = decoded;
            if (expressions != null) {
                TypedValue typedKey =
                        formats.keyFormat() == KeyFormat.STRING ? new TypedValue(ContentType.TEXT, key) : decodedKey;
                shaped = expressions.apply(typedKey, decoded, headers, timestamp);
            }
            if (function != null && shaped != null) {
                shaped = function.apply(canonical, shaped);
            }
            return shaped == null
                    ? new RecordOutcome.Remove(canonical, true)
                    : new RecordOutcome.Put(canonical, shaped);
        } catch (InvalidDataException e) {
            return new RecordOutcome.Invalid(SkipReason.EXPRESSION_FAILED, String.valueOf(e.getMessage()));
        }
    }

    /** Advice, if the record seems to be for the registry and is not read with it. */
    public @Nullable String hint(byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
        if (formats.values() == PlainFormat.AUTO
                && value != null
                && looksFramed(value, header(headers, VALUE_SCHEMA_ID))) {
            return "Values look as if they were written with a schema registry. To serve them as JSON, set valueFormat to registry, and give the registry's URL.";
        }
        if (formats.keyFormat() == KeyFormat.STRING
                && key != null
                && looksFramed(key, header(headers, KEY_SCHEMA_ID))) {
            return "Keys look as if they were written with a schema registry. To look them up as text, set keyFormat to registry, and give the registry's URL.";
        }
        return null;
    }

    private static boolean looksFramed(byte[] payload, byte @Nullable [] schemaId) {
        // Ids are small and start at 1. A number in eight bytes can look the same.
        return schemaId != null
                || (payload.length > 5
                        && payload.length != Long.BYTES
                        && payload[0] == 0
                        && payload[1] == 0
                        && (payload[2] | payload[3] | payload[4]) != 0);
    }

    private boolean isKept(String schema) {
        return schemas.isEmpty()
                || schemas.contains(schema)
                || schemas.contains(schema.substring(schema.lastIndexOf('.') + 1));
    }

    private static TypedValue decode(DataFormat format, byte[] payload, Headers headers, String header, String part) {
        try {
            return format.decode(payload, header(headers, header));
        } catch (InvalidDataException e) {
            throw e.inPart(part).withSchema(header.equals(VALUE_SCHEMA_ID) ? e.schema() : "");
        }
    }

    private static byte @Nullable [] header(Headers headers, String name) {
        Header header = headers.lastHeader(name);
        return header == null ? null : header.value();
    }
}
