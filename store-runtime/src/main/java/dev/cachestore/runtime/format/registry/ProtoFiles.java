package dev.cachestore.runtime.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.Descriptors;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Links a .proto file with its references, and with the imports that registries take as given. */
final class ProtoFiles {
    private static final Map<String, String> CONFLUENT = Map.of(
            // It declares only options, which change neither the wire format nor the JSON.
            "confluent/meta.proto",
            "syntax = 'proto3';",
            "confluent/type/decimal.proto",
            "syntax = 'proto3'; package confluent.type; message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }");

    private final Map<String, String> references;
    private final Map<String, FileDescriptor> linked = new HashMap<>();
    private final Set<String> begun = new HashSet<>();

    private ProtoFiles(Map<String, String> references) {
        this.references = references;
    }

    static FileDescriptor link(RegisteredSchema schema) {
        return new ProtoFiles(schema.references()).link("schema.proto", schema.text());
    }

    private FileDescriptor link(String name, String text) {
        DescriptorProtos.FileDescriptorProto file =
                ProtoDescriptors.of(name, ProtoParser.Companion.parse(Location.get(name), text));
        try {
            return FileDescriptor.buildFrom(
                    file, file.getDependencyList().stream().map(this::imported).toArray(FileDescriptor[]::new));
        } catch (Descriptors.DescriptorValidationException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private FileDescriptor imported(String name) {
        FileDescriptor file = linked.get(name);
        if (file == null) {
            if (!begun.add(name)) {
                throw new IllegalArgumentException(name + " imports itself");
            }
            file = link(name, text(name));
            linked.put(name, file);
        }
        return file;
    }

    /** Protobuf's jars carry Google's files as text. */
    private String text(String name) {
        String given = references.getOrDefault(name, CONFLUENT.get(name));
        if (given != null) {
            return given;
        }
        try (InputStream bundled =
                name.matches("google/[a-z_/]+\\.proto") ? ProtoFiles.class.getResourceAsStream("/" + name) : null) {
            if (bundled == null) {
                throw new IllegalArgumentException("it imports " + name + ", which is not among its references");
            }
            return new String(bundled.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
