package dev.cachestore.testkit;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Edits the files of a partition while its broker is down. */
final class LogFiles {
    private static final int NAME_DIGITS = 20;

    /** A batch starts with its first offset and its length. */
    private static final int BATCH_PREFIX = Long.BYTES + Integer.BYTES;

    private static final int ATTRIBUTES_AT = 21;
    private static final int IS_CONTROL = 0x20;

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

    /** Each copy gets the next offset, which the batch's checksum does not cover. */
    static void repeatLastMarker(Path folder, int times) throws IOException {
        Path segment;
        try (Stream<Path> listed = Files.list(folder)) {
            segment = listed.filter(file -> file.toString().endsWith(".log"))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(segment));
        int last = 0;
        for (int at = 0; at < bytes.limit(); at += BATCH_PREFIX + bytes.getInt(at + Long.BYTES)) {
            last = at;
        }
        ByteBuffer marker = ByteBuffer.wrap(Arrays.copyOfRange(bytes.array(), last, bytes.limit()));
        if ((marker.getShort(ATTRIBUTES_AT) & IS_CONTROL) == 0) {
            throw new IllegalStateException(segment + " does not end with a marker");
        }
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(segment, StandardOpenOption.APPEND))) {
            for (int copy = 0; copy < times; copy++) {
                out.write(marker.putLong(0, marker.getLong(0) + 1).array());
            }
        }
        // With no index, the broker reads the segment again and finds its new end.
        Files.delete(segment.resolveSibling(segment.getFileName().toString().replace(".log", ".index")));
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
