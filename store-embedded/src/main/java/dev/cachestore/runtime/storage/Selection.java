package dev.cachestore.runtime.storage;

import dev.cachestore.runtime.storage.index.FieldMatch;
import org.jspecify.annotations.Nullable;

/**
 * Which of a partition's entries are wanted. Storage gives exactly those that match. It may give keys outside the range
 * too, unless it keeps its keys in order.
 *
 * @param match null for any value. Storage that has no index on the field fails.
 */
public record Selection(KeyRange range, @Nullable FieldMatch match) {
    public static final Selection ALL = new Selection(KeyRange.ALL, null);

    public Selection within(KeyRange narrower) {
        return new Selection(range.intersect(narrower), match);
    }
}
