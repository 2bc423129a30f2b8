package dev.cachestore.operator.topic;

import dev.cachestore.operator.model.Finding;
import org.jspecify.annotations.Nullable;

/**
 * How a store's changelog stands.
 *
 * @param id known from the first time that the topic was opened, even while Kafka is away. Pods need nothing more.
 * @param finding about the changelog itself
 * @param source what is wrong with the source, if anything
 */
public record ChangelogState(
        @Nullable String id, Finding finding, @Nullable Finding source) {}
