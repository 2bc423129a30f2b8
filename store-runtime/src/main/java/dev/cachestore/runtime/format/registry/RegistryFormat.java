package dev.cachestore.runtime.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.runtime.format.AutoFormat;
import dev.cachestore.runtime.format.DataFormat;
import dev.cachestore.runtime.format.InvalidDataException;
import dev.cachestore.runtime.format.JsonText;
import dev.cachestore.runtime.format.TypedValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** {@code registry}, for the keys or the values of one topic. It may block, and throws as {@link RegistryClient} does. */
public final class RegistryFormat implements DataFormat {
    private static final int MOST_SCHEMAS = 1000;

    private final RegistryClient registry;
    private final String subject;

    /** By path in the registry, where a schema never changes. */
    private final Map<String, SchemaCodec> codecs = new ConcurrentHashMap<>();

    /** The subject is the one whose latest schema is written with. */
    public RegistryFormat(RegistryClient registry, String subject) {
        this.registry = registry;
        this.subject = subject;
    }

    @Override
    public TypedValue decode(byte[] payload, byte @Nullable [] schemaId) {
        SchemaFraming framing = SchemaFraming.of(payload, schemaId);
        return codec(framing.path()).decode(framing);
    }

    @Override
    public byte[] encode(byte[] served) {
        return encode(List.of(JsonText.read(served)));
    }

    /** A key is typed without quotes, so 42 may be a number or a text. The schema decides. */
    @Override
    public byte[] encodeKey(byte[] typed) {
        JsonNode text = TextNode.valueOf(new String(typed, UTF_8));
        JsonNode json = AutoFormat.of(typed) == ContentType.JSON ? JsonText.read(typed) : text;
        return encode(json.isTextual() || json.isNull() ? List.of(text) : List.of(json, text));
    }

    private byte[] encode(List<JsonNode> readings) {
        int id = registry.latestId(subject);
        SchemaCodec codec = codec(SchemaFraming.BY_ID + id);
        List<InvalidDataException> mistakes = new ArrayList<>();
        for (JsonNode reading : readings) {
            try {
                return SchemaFraming.framed(id, codec.encode(reading));
            } catch (InvalidDataException e) {
                mistakes.add(e);
            }
        }
        throw mistakes.get(0);
    }

    private SchemaCodec codec(String path) {
        SchemaCodec codec = codecs.get(path);
        if (codec == null) {
            codec = SchemaCodec.of(registry.schema(path));
            if (codecs.size() >= MOST_SCHEMAS) {
                codecs.clear();
            }
            codecs.put(path, codec);
        }
        return codec;
    }
}
