package dev.cachestore.testkit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** Edits the files of a partition while its broker is down. */
final class LogFiles {
    private static final int NAME_DIGITS = 20;

    /** A batch starts with its first offset and its length. */
    private static final int BATCH_PREFIX = Long.BYTES + Integer.BYTES;

    private LogFiles() {}

    /** Removes every batch that starts at the offset or later. The broker builds the indexes again. */
    static void cut(Path folder, long offset) throws IOException {
        List<Path> files;
        try (Stream<Path> listed = Files.list(folder)) {
            files = listed.filter(file -> file.getFileName().toString().matches("\\d{20}\\..*"))
                    .toList();
        }
        for (Path file : files) {
            String name = file.getFileName().toString();
            if (Long.parseLong(name.substring(0, NAME_DIGITS)) > offset || name.endsWith("index")) {
                Files.delete(file);
            } else if (name.endsWith(".log")) {
                truncate(file, offset);
            }
        }
    }

    private static void truncate(Path segment, long offset) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(segment));
        int kept = 0;
        while (kept + BATCH_PREFIX <= bytes.limit() && bytes.getLong(kept) < offset) {
            kept += BATCH_PREFIX + bytes.getInt(kept + Long.BYTES);
        }
        try (FileChannel channel = FileChannel.open(segment, StandardOpenOption.WRITE)) {
            channel.truncate(kept);
        }
    }
}
