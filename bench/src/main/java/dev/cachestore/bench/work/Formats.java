package dev.cachestore.bench.work;

import dev.cachestore.bench.report.Figure;
import dev.cachestore.bench.report.Results;
import dev.cachestore.bench.report.Who;
import dev.cachestore.bench.rig.Contestant;
import dev.cachestore.bench.rig.Data;
import dev.cachestore.bench.rig.Rig;
import dev.cachestore.bench.rig.StoreJar;
import dev.cachestore.testkit.Registry;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/** A first load of Avro from a real registry, against one of plain values. The record has the same digits, in five fields. */
final class Formats {
    private static final int FIELDS = 5;
    private static final int FIELD_BYTES = Data.VALUE_BYTES / FIELDS;
    private static final String SCHEMA = """
            {"type": "record", "name": "Ids", "fields": [{"name": "v", "type": "string"}, {"name": "w", "type": "string"},
             {"name": "x", "type": "string"}, {"name": "y", "type": "string"}, {"name": "z", "type": "string"}]}
            """;
    private static final Pattern NOT_DIGITS = Pattern.compile("[^0-9a-f]+");

    private Formats() {}

    static void run(Rig rig, Results results) {
        Registry registry = Registry.shared();
        int id = registry.register("ids-value", "AVRO", SCHEMA);
        Rig.Source avro = rig.fill(rig.options.keys, i -> Registry.framed(id, record(Data.value(i))));
        // One limit for both, with room for the field names.
        long limitMib = StoreJar.limitMibFor(rig.options.keys / 4 * 5);
        rig.rounds(() -> {
            StoreJar plain = StoreJar.of(rig, rig.source(rig.options.keys), limitMib);
            try (Contestant process = plain.launch().start()) {
                results.add(Figure.FORMATS, Who.PLAIN, plain.awaitWhole(process));
                Export.check(plain);
            }
            rig.kafka.deleteTopic(plain.changelog());
            StoreJar decoding = StoreJar.of(rig, avro, limitMib);
            try (Contestant process = decoding.launch()
                    .with("VALUE_FORMAT", "registry")
                    .with("SCHEMA_REGISTRY_URL", registry.url())
                    .start()) {
                results.add(Figure.FORMATS, Who.AVRO, decoding.awaitWhole(process));
                Export.check(decoding, json -> NOT_DIGITS.matcher(json).replaceAll(""));
            }
            rig.kafka.deleteTopic(decoding.changelog());
        });
    }

    /** Each string is its doubled length, and its bytes. */
    private static byte[] record(byte[] digits) {
        ByteBuffer record = ByteBuffer.allocate(FIELDS + digits.length);
        for (int field = 0; field < FIELDS; field++) {
            record.put((byte) (2 * FIELD_BYTES)).put(digits, field * FIELD_BYTES, FIELD_BYTES);
        }
        return record.array();
    }
}
