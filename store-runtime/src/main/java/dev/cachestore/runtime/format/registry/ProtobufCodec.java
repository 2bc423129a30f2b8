package dev.cachestore.runtime.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UninitializedMessageException;
import com.google.protobuf.util.JsonFormat;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.runtime.format.InvalidDataException;
import dev.cachestore.runtime.format.JsonText;
import dev.cachestore.runtime.format.TypedValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** One .proto file, in Protobuf's own JSON mapping. We write its first message. */
final class ProtobufCodec implements SchemaCodec {
    private final FileDescriptor file;
    private final JsonFormat.TypeRegistry types;
    private final JsonFormat.Printer printer;
    private final JsonFormat.Parser parser;

    ProtobufCodec(RegisteredSchema registered) {
        this.file = ProtoFiles.link(registered);
        // For Any, whose content can be of any type that the file knows.
        this.types =
                JsonFormat.TypeRegistry.newBuilder().add(file.getMessageTypes()).build();
        this.printer = JsonFormat.printer().usingTypeRegistry(types).omittingInsignificantWhitespace();
        this.parser = JsonFormat.parser().usingTypeRegistry(types);
    }

    @Override
    public TypedValue decode(SchemaFraming framing) {
        Descriptor type = message(framing.messageIndexes());
        try {
            byte[] data = framing.data();
            ProtobufSize.requireWithinLimit(type, data, types::find);
            byte[] json = printer.print(DynamicMessage.parseFrom(type, data)).getBytes(UTF_8);
            // Read and written again, which applies the limits, and undoes the printer's escapes for HTML.
            return new TypedValue(ContentType.JSON, JsonText.write(JsonText.read(json)), type.getFullName());
        } catch (IOException | IllegalArgumentException | IllegalStateException | StackOverflowError e) {
            throw new InvalidDataException("it is not a valid %s: %s".formatted(type.getFullName(), e.getMessage()))
                    .withSchema(type.getFullName());
        } catch (InvalidDataException e) {
            throw e.withSchema(type.getFullName());
        }
    }

    @Override
    public byte[] encode(JsonNode json) {
        Descriptor type = message(List.of(0));
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            bytes.write(0); // The indexes of the first message.
            bytes.writeBytes(parse(type, json).build().toByteArray());
            return bytes.toByteArray();
        } catch (InvalidProtocolBufferException | UninitializedMessageException e) {
            String field = culprit(type, json);
            throw new InvalidDataException(
                    (field.isEmpty() ? "" : "field " + field.substring(1) + ": ") + e.getMessage());
        }
    }

    private Descriptor message(List<Integer> indexes) {
        Descriptor found = null;
        for (int index : indexes) {
            List<Descriptor> declared = found == null ? file.getMessageTypes() : found.getNestedTypes();
            if (index >= declared.size() || declared.get(index).getOptions().getMapEntry()) {
                throw new InvalidDataException("it names a message that its schema does not have");
            }
            found = declared.get(index);
        }
        return requireNonNull(found);
    }

    private DynamicMessage.Builder parse(Descriptor type, JsonNode json) throws InvalidProtocolBufferException {
        DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
        parser.merge(json.toString(), message);
        return message;
    }

    /** The parser does not say where a mistake is, so each field is tried alone. Gives ".a.b", or "". */
    private String culprit(Descriptor type, JsonNode json) {
        for (Map.Entry<String, JsonNode> given : json.properties()) {
            try {
                parse(type, JsonNodeFactory.instance.objectNode().set(given.getKey(), given.getValue()));
            } catch (InvalidProtocolBufferException e) {
                return "." + given.getKey()
                        + type.getFields().stream()
                                .filter(field -> field.getJsonName().equals(given.getKey())
                                        || field.getName().equals(given.getKey()))
                                .filter(field -> field.getType() == FieldDescriptor.Type.MESSAGE && !field.isRepeated())
                                .map(field -> culprit(field.getMessageType(), given.getValue()))
                                .findAny()
                                .orElse("");
            }
        }
        return "";
    }
}
