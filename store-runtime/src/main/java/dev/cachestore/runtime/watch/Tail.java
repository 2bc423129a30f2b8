package dev.cachestore.runtime.watch;

import static java.util.Objects.requireNonNull;

import dev.cachestore.runtime.loop.Moment;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The newest events, which one feed reads for all the watchers that keep up. It ends when they have all gone. */
final class Tail {
    private static final int MOST_BYTES = 2 << 20;
    private static final int MOST_AT_ONCE = 256;

    private final NavigableMap<Long, Event> events = new TreeMap<>();
    private long added;
    private long bytes;
    private int watchers = 1;
    private boolean ended;
    private @Nullable RuntimeException failure;

    /** The events are all that lie between these two. */
    private Bookmark floor;

    private Bookmark head;

    /** Some events, the number to ask for next, and where a watcher is after them if they are the newest. */
    record Slice(List<Event> events, long next, @Nullable Bookmark head) {}

    /** With one watcher, and a feed that is at its start. */
    Tail(Bookmark start) {
        this.floor = start;
        this.head = start;
    }

    /** Runs on a thread of its own. */
    void follow(Feed feed, Function<List<Feed.Entry>, List<Event>> maker) {
        try (feed) {
            boolean wanted = true;
            while (wanted) {
                wanted = add(maker.apply(feed.poll()), feed.position());
            }
        } catch (RuntimeException e) {
            fail(e);
        }
    }

    /** Returns false if it has ended. */
    synchronized boolean join() {
        watchers++;
        return !ended;
    }

    synchronized void leave() {
        watchers--;
    }

    synchronized Bookmark head() {
        return head;
    }

    synchronized boolean covers(Bookmark position) {
        return floor.isAtOrBefore(position) && position.isAtOrBefore(head);
    }

    /** The events from this number on, after a short wait if there are none. Null if the position is not covered. */
    synchronized @Nullable Slice from(long number, Bookmark position) throws InterruptedException {
        Moment start = Moment.now();
        while (number == added && !ended && !start.isOlderThan(Feed.POLL)) {
            wait(Feed.POLL.toMillis());
        }
        if (failure != null) {
            throw new KafkaException(failure);
        }
        if (!covers(position)) {
            return null;
        }
        long first = Math.max(number, added - events.size());
        List<Event> some =
                events.tailMap(first).values().stream().limit(MOST_AT_ONCE).toList();
        return new Slice(some, first + some.size(), first + some.size() == added ? head : null);
    }

    private synchronized boolean add(List<Event> more, Bookmark position) {
        // Room is made first, so that even a very large event stays until the next ones come.
        while (!more.isEmpty() && bytes > MOST_BYTES) {
            Event oldest = requireNonNull(events.pollFirstEntry()).getValue();
            bytes -= oldest.bytes();
            floor = floor.at(oldest.partition(), oldest.offset() + 1);
        }
        for (Event event : more) {
            events.put(added++, event);
            bytes += event.bytes();
        }
        head = position;
        ended = watchers == 0;
        notifyAll();
        return !ended;
    }

    private synchronized void fail(RuntimeException cause) {
        failure = cause;
        ended = true;
        notifyAll();
    }
}
