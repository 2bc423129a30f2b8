package dev.cachestore.runtime.serving.scan;

import dev.cachestore.protocol.json.Json;
import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.storage.StoredPartition;
import org.jspecify.annotations.Nullable;

/** A {@link ScanRequest} on its way between two pods, which may be of different releases. */
public final class ScanRequestFormat {
    private static final String PROBE = "probe";

    /** A probe has the cursor "probe". Otherwise {@code smallest} is the count of first keys, or 0 for the next entries. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Fields(
            int partition, KeyFilter selection, String cursor, boolean values, int smallest, byte @Nullable [] after) {
        Fields {
            if (selection == null
                    || selection.prefix() == null
                    || selection.part() == null
                    || cursor == null
                    || smallest < 0
                    || smallest > Limit.PAGE_KEYS.max()) {
                throw new IllegalArgumentException("This is not a scan");
            }
        }
    }

    private ScanRequestFormat() {}

    public static String write(ScanRequest request) {
        if (request instanceof ScanRequest.NextEntries next) {
            return Json.write(new Fields(next.partition(), next.filter(), next.cursor(), next.withValues(), 0, null));
        }
        if (request instanceof ScanRequest.FirstKeys first) {
            return Json.write(new Fields(
                    first.partition(), first.filter(), StoredPartition.START, false, first.count(), first.after()));
        }
        return Json.write(new Fields(request.partition(), KeyFilter.ALL, PROBE, false, 0, null));
    }

    /** Throws IllegalArgumentException for anything that {@link #write} did not give. */
    public static ScanRequest read(String json) {
        Fields fields = Json.read(json, Fields.class);
        if (fields.cursor().equals(PROBE)) {
            return new ScanRequest.Probe(fields.partition());
        }
        return fields.smallest() == 0
                ? new ScanRequest.NextEntries(fields.partition(), fields.selection(), fields.cursor(), fields.values())
                : new ScanRequest.FirstKeys(fields.partition(), fields.selection(), fields.smallest(), fields.after());
    }
}
