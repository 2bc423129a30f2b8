package dev.cachestore.runtime.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.runtime.format.InvalidDataException;
import dev.cachestore.runtime.format.JsonText;
import dev.cachestore.runtime.format.TypedValue;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Turns Avro's binary encoding straight into plain JSON, with no object between. No length in it is taken on trust. */
final class AvroToJson {
    private final BinaryDecoder in;
    private String name = "";

    private AvroToJson(byte[] data) {
        this.in = DecoderFactory.get().binaryDecoder(data, null);
    }

    static TypedValue convert(Schema schema, byte[] data) {
        AvroToJson reader = new AvroToJson(data);
        try {
            return new TypedValue(ContentType.JSON, JsonText.write(out -> reader.copyAll(schema, out)), reader.name);
        } catch (InvalidDataException e) {
            throw e.withSchema(reader.name);
        }
    }

    private void copyAll(Schema schema, JsonGenerator out) throws IOException {
        // A topic with several kinds of record has a union of them, and the record's name is that of its branch.
        Schema actual = schema.isUnion() ? oneOf(schema.getTypes()) : schema;
        name = actual.getFullName();
        copy(actual, out);
        if (!in.isEnd()) {
            throw new InvalidDataException("it is longer than its schema says");
        }
    }

    private void copy(Schema schema, JsonGenerator out) throws IOException {
        switch (schema.getType()) {
            case RECORD -> {
                out.writeStartObject();
                for (Schema.Field field : schema.getFields()) {
                    out.writeFieldName(field.name());
                    copy(field.schema(), out);
                }
                out.writeEndObject();
            }
            case ARRAY -> {
                out.writeStartArray();
                for (long left = block(); left > 0; left = left == 1 ? block() : left - 1) {
                    copy(schema.getElementType(), out);
                }
                out.writeEndArray();
            }
            case MAP -> {
                out.writeStartObject();
                for (long left = block(); left > 0; left = left == 1 ? block() : left - 1) {
                    out.writeFieldName(new String(bytes(in.readLong()), UTF_8));
                    copy(schema.getValueType(), out);
                }
                out.writeEndObject();
            }
            case UNION -> copy(oneOf(schema.getTypes()), out);
            case ENUM -> out.writeString(oneOf(schema.getEnumSymbols()));
            case STRING -> out.writeString(new String(bytes(in.readLong()), UTF_8));
            case BYTES -> AvroLogicalTypes.write(schema, bytes(in.readLong()), out);
            case FIXED -> AvroLogicalTypes.write(schema, bytes(schema.getFixedSize()), out);
            case INT -> AvroLogicalTypes.write(schema, in.readInt(), out);
            case LONG -> AvroLogicalTypes.write(schema, in.readLong(), out);
            case FLOAT -> out.writeNumber(in.readFloat());
            case DOUBLE -> out.writeNumber(in.readDouble());
            case BOOLEAN -> out.writeBoolean(in.readBoolean());
            case NULL -> out.writeNull();
        }
    }

    private <T> T oneOf(List<T> choices) throws IOException {
        int index = in.readInt();
        if (index < 0 || index >= choices.size()) {
            throw new InvalidDataException("it picks a branch or a symbol that its schema does not have");
        }
        return choices.get(index);
    }

    /** The items in the next block. A negative count is followed by the block's size. */
    private long block() throws IOException {
        long count = in.readLong();
        if (count < 0) {
            in.readLong();
        }
        return Math.abs(count);
    }

    private byte[] bytes(long length) throws IOException {
        if (length < 0 || length > in.inputStream().available()) {
            throw new EOFException();
        }
        byte[] bytes = new byte[(int) length];
        in.readFixed(bytes);
        return bytes;
    }
}
