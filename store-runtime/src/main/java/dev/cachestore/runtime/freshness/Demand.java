package dev.cachestore.runtime.freshness;

import dev.cachestore.runtime.loop.Moment;
import java.util.Map;

/**
 * How fresh a read has to be.
 *
 * @param levelAt it must reflect all that the source held at this time
 * @param after and, by source partition, the record at this offset
 */
public record Demand(Moment levelAt, Map<Integer, Long> after) {
    public static final Demand NONE = new Demand(Moment.NEVER, Map.of());

    public static Demand levelAt(Moment moment) {
        return new Demand(moment, Map.of());
    }

    public boolean isMetBy(Survey reached) {
        if (reached.levelAt().isBefore(levelAt)) {
            return false;
        }
        for (Map.Entry<Integer, Long> position : after.entrySet()) {
            if (position.getKey() >= reached.ingested().size()
                    || reached.ingested().get(position.getKey()) <= position.getValue()) {
                return false;
            }
        }
        return true;
    }
}
