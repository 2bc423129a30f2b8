package dev.cachestore.runtime.expiry;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.loop.TimeSource;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/**
 * A store's {@code source.ttl}, by this process's clock. An entry is absent from its record's timestamp plus the ttl.
 * Times are in milliseconds since 1970. Safe from any thread.
 */
public final class Expiry {
    /** For a repair that is on its way. One that comes later still has an expired value, and is swept again. */
    private static final Duration LEAST_DELETE_MEMORY = Duration.ofMinutes(1);

    private static final Map<Character, ChronoUnit> UNITS =
            Map.of('s', ChronoUnit.SECONDS, 'm', ChronoUnit.MINUTES, 'h', ChronoUnit.HOURS, 'd', ChronoUnit.DAYS);

    private final Duration ttl;
    private final TimeSource clock;

    /** {@code ttl} is the setting's checked text, which is empty if entries never expire. */
    public Expiry(String ttl, TimeSource clock) {
        int last = ttl.length() - 1;
        this.ttl = ttl.isEmpty()
                ? Duration.ZERO
                : Duration.of(Long.parseLong(ttl.substring(0, last)), requireNonNull(UNITS.get(ttl.charAt(last))));
        this.clock = clock;
    }

    public boolean isSet() {
        return !ttl.isZero();
    }

    public Duration ttl() {
        return ttl;
    }

    /** The newest timestamp whose time is past. Only if a ttl {@link #isSet}. */
    public long cutoff() {
        return now() - ttl.toMillis();
    }

    public boolean isPast(long timestamp) {
        return isSet() && timestamp <= cutoff();
    }

    /** What a source record's time counts from. One that has no timestamp counts from now. */
    public long startOf(long recordTimestamp) {
        return recordTimestamp < 0 && isSet() ? now() : recordTimestamp;
    }

    /**
     * When a delete that is applied now may be forgotten. It is remembered to beat older values, and once its own time
     * is past, so is theirs. If every expired key were remembered for as long as the changelog keeps deletes, a store
     * with a short ttl would hold far more deletes than entries.
     */
    public long forgetAt(RecordOrigin delete, Duration deleteRetention) {
        long now = now();
        long latest = LongMath.saturatedAdd(now, deleteRetention.toMillis());
        if (!isSet()) {
            return latest;
        }
        long soonest = now + Math.min(ttl.toMillis(), LEAST_DELETE_MEMORY.toMillis());
        return Math.min(latest, Math.max(soonest, LongMath.saturatedAdd(delete.timestamp(), ttl.toMillis())));
    }

    public long now() {
        return clock.wallTime().toEpochMilli();
    }
}
