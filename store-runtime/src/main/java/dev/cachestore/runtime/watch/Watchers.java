package dev.cachestore.runtime.watch;

import static java.util.Objects.requireNonNullElse;

import dev.cachestore.runtime.loop.Moment;
import dev.cachestore.runtime.scan.Scan;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * All the watchers of one store in this process. Those that keep up share a {@link Tail}. One that is behind it takes
 * turns at reading the changelog for itself, so Kafka holds what it has yet to take, and memory does not grow with them.
 */
public final class Watchers {
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);
    private static final Duration TURN = Duration.ofSeconds(5);
    private static final int CATCHING_UP_AT_ONCE = 3;

    private final Supplier<Feed> feeds;
    private final Function<List<Feed.Entry>, List<Event>> maker;
    private final Semaphore turns = new Semaphore(CATCHING_UP_AT_ONCE, true);
    private @Nullable Tail tail;

    /** Where one watcher's events go. Each call may block, and may throw to end the watch. */
    public interface Sink {
        boolean isOpen();

        void event(Event event, Bookmark after);

        /** Says how far the watcher is, and with {@code reset} that it got there by leaving changes out. */
        void mark(Bookmark position, boolean reset);

        void flush();
    }

    /** The maker may leave out entries that change nothing. */
    public Watchers(Supplier<Feed> feeds, Function<List<Feed.Entry>, List<Event>> maker) {
        this.feeds = feeds;
        this.maker = maker;
    }

    /** Returns when the sink has closed, or throws a KafkaException. */
    public void watch(@Nullable Bookmark from, Scan.Selection selection, Sink sink) throws InterruptedException {
        Tail joined = join();
        try {
            new Watcher(joined, requireNonNullElse(from, joined.head()), selection, sink).run();
        } finally {
            joined.leave();
        }
    }

    private synchronized Tail join() {
        if (tail != null && tail.join()) {
            return tail;
        }
        Feed feed = feeds.get();
        try {
            feed.startAtEnd();
        } catch (KafkaException e) {
            feed.close();
            throw e;
        }
        Tail begun = new Tail(feed.position());
        Thread thread = new Thread(() -> begun.follow(feed, maker), "tail");
        thread.setDaemon(true);
        thread.start();
        tail = begun;
        return begun;
    }

    private final class Watcher {
        private final Tail shared;
        private final Scan.Selection selection;
        private final Sink sink;
        private Bookmark position;
        private Moment markedAt = Moment.NEVER;

        Watcher(Tail shared, Bookmark position, Scan.Selection selection, Sink sink) {
            this.shared = shared;
            this.position = position;
            this.selection = selection;
            this.sink = sink;
        }

        void run() throws InterruptedException {
            long next = 0;
            while (sink.isOpen()) {
                send(List.of());
                Tail.Slice slice = shared.from(next, position);
                if (slice == null) {
                    catchUp();
                } else {
                    send(slice.events());
                    position = requireNonNullElse(slice.head(), position);
                    next = slice.next();
                }
            }
        }

        private void catchUp() throws InterruptedException {
            if (!turns.tryAcquire(TURN.toMillis(), TimeUnit.MILLISECONDS)) {
                return;
            }
            try (Feed own = feeds.get()) {
                own.startAt(position);
                for (Moment start = Moment.now();
                        sink.isOpen() && !shared.covers(position) && !start.isOlderThan(TURN); ) {
                    send(maker.apply(own.poll().stream()
                            .filter(entry -> selection.has(entry.change().key()))
                            .toList()));
                    position = own.position();
                }
            } catch (OffsetOutOfRangeException gone) {
                position = shared.head();
                sink.mark(position, true);
            } finally {
                turns.release();
            }
        }

        private void send(List<Event> events) {
            for (Event event : events) {
                if (event.offset() >= position.offsets().get(event.partition())) {
                    position = position.at(event.partition(), event.offset() + 1);
                    if (selection.has(event.key())) {
                        sink.event(event, position);
                    }
                }
            }
            if (markedAt.isOlderThan(HEARTBEAT)) {
                markedAt = Moment.now();
                sink.mark(position, false);
            }
            sink.flush();
        }
    }
}
