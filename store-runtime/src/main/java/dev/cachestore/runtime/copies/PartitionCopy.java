package dev.cachestore.runtime.copies;

import static java.util.Objects.requireNonNull;

import dev.cachestore.protocol.changelog.LogEnd;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.runtime.copies.freshness.FreshnessRequirement;
import dev.cachestore.runtime.copies.freshness.OffsetSnapshot;
import dev.cachestore.runtime.copies.freshness.PendingTargets;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.TimeSource;
import dev.cachestore.runtime.storage.StoredPartition;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * This pod's copy of one changelog partition.
 *
 * <p>It goes from Loading to Loaded, and from either to Full; never back. To load again is to make a new copy. It is
 * Loaded once it has seen the store's loaded marker, and has reached a snapshot that covers the time when it began.
 */
public final class PartitionCopy {
    /** Longer than snapshots take while they wait for a source that does not answer. */
    private static final Duration CURRENT_FOR = Duration.ofSeconds(15);

    private final int partition;
    private final TimeSource clock;
    private final PendingTargets<OffsetSnapshot> ahead = new PendingTargets<>();
    private volatile @Nullable StoredPartition stored;
    private volatile @Nullable OffsetSnapshot reached;
    private volatile PodStatus.State state = PodStatus.State.Loading;
    private volatile boolean finishing;
    private volatile boolean sourceGone;
    private volatile long position;
    private volatile long end;
    private volatile long keys;
    private volatile long bytes;
    private PendingRepairs pendingRepairs;
    private MonotonicTime begunAt;
    private MonotonicTime loadFrom;
    private MonotonicTime inTouchAt;
    private boolean opened;
    private volatile Optional<Integer> epoch = Optional.empty();

    /** If the position's epoch is an earlier leader's: where the records of that epoch end in today's log. */
    private @Nullable LogEnd epochEnd;

    /** The last position at which the partition had nothing more to read. */
    private long drainedAt;

    private boolean marked;

    PartitionCopy(int partition, StoredPartition stored, TimeSource clock) {
        this.clock = clock;
        this.pendingRepairs = new PendingRepairs(clock);
        this.begunAt = clock.now();
        this.loadFrom = begunAt;
        this.inTouchAt = begunAt;
        this.partition = partition;
        this.stored = stored;
    }

    /** The entries, if they are loaded and as fresh as required. Safe from any thread. */
    public @Nullable StoredPartition readable(FreshnessRequirement freshness) {
        OffsetSnapshot snapshot = reached;
        // The copy may be short of the snapshot that says so, but a position now names another topic's record.
        boolean positionsHold = freshness.after().isEmpty() || !sourceGone;
        return isLoaded() && snapshot != null && positionsHold && freshness.isMetBy(snapshot) ? stored : null;
    }

    /** The entries, if they have been caught up with the changelog, even if the store's first load is not over. */
    public @Nullable StoredPartition readableDuringLoad() {
        return reached == null ? null : stored;
    }

    public PodStatus.State state() {
        return state;
    }

    public boolean isLoaded() {
        return state == PodStatus.State.Loaded;
    }

    /** The copy has all that the source held at this time. */
    public MonotonicTime caughtUpAt() {
        OffsetSnapshot snapshot = reached;
        return snapshot == null ? MonotonicTime.NEVER : snapshot.caughtUpAt();
    }

    /** The copy has all that the changelog held at this time. */
    public MonotonicTime changelogCaughtUpAt() {
        OffsetSnapshot snapshot = reached;
        return snapshot == null ? MonotonicTime.NEVER : snapshot.takenAt();
    }

    public PodStatus.Progress progress() {
        return new PodStatus.Progress(partition, state, keys, position, Math.max(position, end));
    }

    public long bytes() {
        return bytes;
    }

    /**
     * Asks a copy that is loading not to be Loaded with less than the source held at this time. One that is nearly done
     * declines, or flushes without a pause would keep it loading; see {@link #mayServeOlderThan}.
     */
    public synchronized void loadAtLeast(MonotonicTime moment) {
        if (!finishing && loadFrom.isBefore(moment)) {
            loadFrom = moment;
        }
    }

    /** For a time that has been passed to {@link #loadAtLeast}. */
    public boolean mayServeOlderThan(MonotonicTime moment) {
        return finishing && state != PodStatus.State.Full && caughtUpAt().isBefore(moment);
    }

    int partition() {
        return partition;
    }

    long position() {
        return position;
    }

    /** Null once the copy is Full. */
    @Nullable
    StoredPartition stored() {
        return stored;
    }

    PendingRepairs pendingRepairs() {
        return pendingRepairs;
    }

    /**
     * Returns where to read on from. With its epoch, Kafka says if the log has been cut back since.
     *
     * @param keptFor the first call asks the storage for what it has kept, if that was caught up within this time
     */
    OffsetAndMetadata resume(Duration deleteRetention, Duration keptFor) {
        if (!opened) {
            long kept = requireNonNull(stored).open(deleteRetention, keptFor);
            opened = true;
            synchronized (this) {
                begunAt = clock.now();
                loadAtLeast(begunAt);
                advanceTo(new OffsetAndMetadata(kept), false);
            }
        }
        return new OffsetAndMetadata(position, epoch, "");
    }

    /** That of the last record that was read. Safe from any thread. */
    Optional<Integer> epoch() {
        return epoch;
    }

    /** {@code endOfEpoch} is for this copy's {@link #epoch}, and null unless the snapshot has a later one and the end is known. */
    synchronized void onSnapshot(OffsetSnapshot snapshot, @Nullable LogEnd endOfEpoch) {
        epochEnd = endOfEpoch;
        end = snapshot.changelogEnds().get(partition);
        if (snapshot.integrity().damaged().contains(partition)) {
            reached = null;
            ahead.takeReached(earlier -> true);
            return;
        }
        sourceGone = snapshot.sourceGone();
        if (snapshot.integrity().inDoubt().contains(partition)) {
            return;
        }
        if (position >= end) {
            drainedAt = position;
            if (inTouchAt.isBefore(snapshot.takenAt())) {
                inTouchAt = snapshot.takenAt();
            }
        }
        ahead.add(snapshot);
        catchUp();
    }

    /**
     * Takes note of records just applied, and of whether they were the last there were. Returns whether that reached a
     * snapshot.
     */
    synchronized boolean advanceTo(OffsetAndMetadata next, boolean drained) {
        StoredPartition written = requireNonNull(stored);
        keys = written.keys();
        bytes = written.bytes() + pendingRepairs.bytes();
        marked = written.hasLoadedMarker();
        // A poll also lists partitions that it has no record of, and gives no epoch for those.
        if (next.offset() != position) {
            epoch = next.leaderEpoch();
        }
        position = next.offset();
        drainedAt = drained ? position : drainedAt;
        inTouchAt = clock.now();
        return catchUp();
    }

    /** Whether it is loaded, and was caught up with the changelog a moment ago. */
    boolean isCurrent() {
        OffsetSnapshot snapshot = reached;
        return isLoaded() && snapshot != null && !clock.isOlderThan(snapshot.takenAt(), CURRENT_FOR);
    }

    /** Whether the copy has for this long neither read anything, nor been known to have nothing to read. */
    synchronized boolean hasBeenAwayFor(Duration duration) {
        return position > 0 && clock.isOlderThan(inTouchAt, duration);
    }

    /** Whether the changelog has had more for this long, while the copy has read none of it. */
    synchronized boolean hasBeenHeldUpFor(Duration duration) {
        return position < end && clock.isOlderThan(inTouchAt, duration);
    }

    synchronized void evict() {
        state = PodStatus.State.Full;
        stored = null;
        pendingRepairs = new PendingRepairs(clock);
        keys = 0;
        bytes = 0;
    }

    private boolean catchUp() {
        Optional<OffsetSnapshot> passed = ahead.takeReached(
                        snapshot -> position >= snapshot.changelogEnds().get(partition))
                .filter(snapshot ->
                        !mayBeCompactedAway(snapshot) && !mayBeCutSince(snapshot) && !mayBeCutBefore(snapshot));
        passed.ifPresent(snapshot -> {
            reached = snapshot;
            if (state == PodStatus.State.Loading && marked) {
                finishing |= snapshot.completesLoadFrom(begunAt);
                if (snapshot.completesLoadFrom(loadFrom)) {
                    state = PodStatus.State.Loaded;
                }
            }
        });
        return passed.isPresent();
    }

    /** Compaction may have removed a key's record before it was read, in favour of one beyond an old snapshot's end. */
    private boolean mayBeCompactedAway(OffsetSnapshot snapshot) {
        return drainedAt < snapshot.changelogEnds().get(partition)
                && clock.isOlderThan(snapshot.takenAt(), snapshot.limits().compactionLag());
    }

    /** Under a new leader, the offsets up to an old snapshot's end may be those of other records. The next snapshot tells. */
    private boolean mayBeCutSince(OffsetSnapshot snapshot) {
        int snapshotEpoch = snapshot.integrity().epochs().get(partition);
        return snapshotEpoch != LogEnd.NO_EPOCH && epoch.orElse(snapshotEpoch) > snapshotEpoch;
    }

    /**
     * The copy may have got this far by reading records that the snapshot's leader does not have, and Kafka has yet to
     * tell it so.
     */
    private boolean mayBeCutBefore(OffsetSnapshot snapshot) {
        int snapshotEpoch = snapshot.integrity().epochs().get(partition);
        int own = epoch.orElse(snapshotEpoch);
        return own < snapshotEpoch && (epochEnd == null || epochEnd.epoch() != own || epochEnd.offset() < position);
    }
}
