package dev.cachestore.runtime.format.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.runtime.format.AutoFormat;
import dev.cachestore.runtime.format.InvalidDataException;
import dev.cachestore.runtime.format.TypedValue;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A record's framing, and the Avro or Protobuf behind it. The first byte says which, and how much is a header. */
public final class FramingFuzz {
    private static final List<SchemaCodec> CODECS = List.of(
            SchemaCodec.of(new RegisteredSchema("AVRO", """
                    ["null", {"type":"record","name":"r","fields":[
                      {"name":"a","type":["null","r","string","double",{"type":"long","logicalType":"timestamp-nanos"}]},
                      {"name":"b","type":{"type":"array","items":["boolean",{"type":"int","logicalType":"date"},{"type":"enum","name":"e","symbols":["A"]}]}},
                      {"name":"c","type":{"type":"map","values":{"type":"bytes","logicalType":"decimal","precision":9,"scale":2}}}]}]""", Map.of())),
            SchemaCodec.of(new RegisteredSchema("PROTOBUF", """
                    syntax = "proto3";
                    import "google/protobuf/any.proto"; import "google/protobuf/struct.proto"; import "google/protobuf/timestamp.proto";
                    message A { message B { string s = 1; } A a = 1; map<int64, B> m = 2; google.protobuf.Any any = 3;
                      google.protobuf.Value v = 4; google.protobuf.Timestamp t = 5; }""", Map.of())));

    private FramingFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length == 0) {
            return;
        }
        int split = Math.min(input.length, 1 + (input[0] & 0x3E) / 2);
        byte[] header = split == 1 ? null : Arrays.copyOfRange(input, 1, split);
        TypedValue value;
        try {
            value = CODECS.get(input[0] & 1)
                    .decode(SchemaFraming.of(Arrays.copyOfRange(input, split, input.length), header));
        } catch (InvalidDataException refused) {
            return;
        }
        assertThat(AutoFormat.of(value.bytes())).isEqualTo(ContentType.JSON);
    }
}
