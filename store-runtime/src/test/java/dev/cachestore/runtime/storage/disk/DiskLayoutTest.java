package dev.cachestore.runtime.storage.disk;

import static dev.cachestore.runtime.storage.TestPartition.change;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.simulation.ManualTime;
import dev.cachestore.runtime.storage.KeyRange;
import dev.cachestore.runtime.storage.Selection;
import dev.cachestore.runtime.storage.StorageContext;
import dev.cachestore.runtime.storage.TestPartition;
import dev.cachestore.runtime.storage.index.FieldMatch;
import dev.cachestore.runtime.storage.index.IndexedField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.RocksIterator;

/** These bytes are on users' volumes. */
class DiskLayoutTest {
    private static final Path FILES = Path.of("src/test/resources/disk/format-1");
    private static final String RECORDS = """
            000164676f6e65=0102000606000000019b7c010400
            00016561=0102000505007b22706c616e223a5b22676f6c64222c312e35305d7d
            0001660000019b7c010400676f6e65=
            000169f20778e299ec1b45095b758b320830d361=
            000169f20778e299ec1b4598f53d3251304ffd61=
            000173={"position":{"offset":2,"epoch":3},"resume":{"offset":2,"epoch":3},"marked":true,"touched":1767225600000,"keys":1,"deletes":1,"indexes":{"plan":true}}
            ffff68={"format":1,"changelogId":"id"}
            ffff6d=0400000000000000
            ffff6e=0400000000000000
            """;

    private final StorageContext context = TestPartition.context(new ManualTime(), "plan");

    @TempDir
    Path folder;

    @Test
    void theRecordsAreAsTheManualSays() throws IOException {
        try (DiskStorage storage = new DiskStorage(folder, context)) {
            TestPartition partition = new TestPartition(storage, 1);
            partition.epoch = 3;
            partition.apply(List.of(change("a", 5, "{\"plan\":[\"gold\",1.50]}"), change("gone", 6, null)));
            partition.maintain();

            assertThat(records(storage)).isEqualTo(RECORDS);
        }
    }

    /** They were written as in the test above, with a table file and a log. Never write them again. */
    @Test
    void filesOfFormat1Open() throws IOException {
        try (Stream<Path> files = Files.list(FILES)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }

        try (DiskStorage storage = new DiskStorage(folder, context)) {
            TestPartition partition = new TestPartition(storage, 1);

            assertThat(partition.position).isEqualTo(2);
            assertThat(records(storage)).isEqualTo(RECORDS);
            assertThat(partition.entries(new Selection(KeyRange.ALL, new FieldMatch(new IndexedField("plan"), "1.5"))))
                    .containsOnlyKeys("a");
        }
    }

    /** Keys are in hex, and so are values that are not JSON. */
    private static String records(DiskStorage storage) {
        return storage.database().use(rocks -> {
            StringBuilder text = new StringBuilder();
            try (RocksIterator at = rocks.newIterator()) {
                for (at.seekToFirst(); at.isValid(); at.next()) {
                    String value = new String(at.value(), UTF_8);
                    text.append("%s=%s\n"
                            .formatted(
                                    HexFormat.of().formatHex(at.key()),
                                    value.startsWith("{")
                                            ? value
                                            : HexFormat.of().formatHex(at.value())));
                }
            }
            return text.toString();
        });
    }
}
