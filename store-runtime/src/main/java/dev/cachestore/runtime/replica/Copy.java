package dev.cachestore.runtime.replica;

import static java.util.Objects.requireNonNull;

import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.runtime.freshness.Backlog;
import dev.cachestore.runtime.freshness.Demand;
import dev.cachestore.runtime.freshness.Survey;
import dev.cachestore.runtime.loop.Moment;
import dev.cachestore.runtime.table.Table;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * This pod's copy of one changelog partition.
 *
 * <p>It goes from Loading to Loaded, and from either to Full; never back. To load again is to make a new copy. It is
 * Loaded once it has seen the store's loaded marker, and has reached a survey that covers the time when it began.
 */
public final class Copy {
    private final int partition;
    private final Backlog<Survey> ahead = new Backlog<>();
    private volatile @Nullable Table table;
    private volatile @Nullable Survey reached;
    private volatile PodStatus.State state = PodStatus.State.Loading;
    private volatile long position;
    private volatile long end;
    private volatile long keys;
    private volatile long bytes;
    private Moment loadFrom = Moment.now();
    private Moment inTouchAt = Moment.now();
    private boolean marked;

    Copy(int partition, Table table) {
        this.partition = partition;
        this.table = table;
    }

    /** The table, if it is loaded and as fresh as demanded. Safe from any thread. */
    public @Nullable Table readable(Demand demand) {
        Survey survey = reached;
        return isLoaded() && survey != null && demand.isMetBy(survey) ? table : null;
    }

    public PodStatus.State state() {
        return state;
    }

    public boolean isLoaded() {
        return state == PodStatus.State.Loaded;
    }

    /** The copy has all that the source held at this time. */
    public Moment levelAt() {
        Survey survey = reached;
        return survey == null ? Moment.NEVER : survey.levelAt();
    }

    public PodStatus.Progress progress() {
        return new PodStatus.Progress(partition, state, keys, position, Math.max(position, end));
    }

    public long bytes() {
        return bytes;
    }

    /** If the copy is still loading, it will not be Loaded with less than the source held at this time. */
    public synchronized void loadAtLeast(Moment moment) {
        if (loadFrom.isBefore(moment)) {
            loadFrom = moment;
        }
    }

    int partition() {
        return partition;
    }

    long position() {
        return position;
    }

    /** Null once the copy is Full. */
    @Nullable
    Table table() {
        return table;
    }

    synchronized void markerSeen() {
        marked = true;
    }

    synchronized void aimAt(Survey survey) {
        end = survey.changelogEnds().get(partition);
        if (position >= end && inTouchAt.isBefore(survey.at())) {
            inTouchAt = survey.at();
        }
        ahead.add(survey);
        catchUp();
    }

    /** Takes note of records just applied. Returns whether that reached a survey. */
    synchronized boolean advanceTo(long next) {
        Table written = requireNonNull(table);
        keys = written.size();
        bytes = written.bytes();
        position = next;
        inTouchAt = Moment.now();
        return catchUp();
    }

    /** Whether the copy has for this long neither read anything, nor been known to have nothing to read. */
    synchronized boolean hasBeenAwayFor(Duration duration) {
        return position > 0 && inTouchAt.isOlderThan(duration);
    }

    synchronized void letGo() {
        state = PodStatus.State.Full;
        table = null;
        keys = 0;
        bytes = 0;
    }

    private boolean catchUp() {
        Optional<Survey> passed =
                ahead.takeReached(survey -> position >= survey.changelogEnds().get(partition));
        passed.ifPresent(survey -> {
            reached = survey;
            if (state == PodStatus.State.Loading && marked && survey.completesLoadFrom(loadFrom)) {
                state = PodStatus.State.Loaded;
            }
        });
        return passed.isPresent();
    }
}
