package dev.cachestore.operator.topic;

import dev.cachestore.crds.VersionStatus;
import dev.cachestore.operator.model.ConditionResult;
import org.jspecify.annotations.Nullable;

/**
 * How a version's changelog stands.
 *
 * @param entry has the topic's id from the first time that it was opened, even while Kafka is away. Pods need no more.
 * @param result about the changelog itself
 * @param source what is wrong with the source, if anything
 * @param isEmpty whether it is known to have nothing but its claim
 */
public record ChangelogState(
        VersionStatus entry,
        ConditionResult result,
        @Nullable ConditionResult source,
        boolean isEmpty) {}
