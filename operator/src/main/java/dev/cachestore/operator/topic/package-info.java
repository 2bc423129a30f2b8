/** All that the operator does to Kafka. It creates, configures and deletes changelogs, and only looks at sources. */
@NullMarked
package dev.cachestore.operator.topic;

import org.jspecify.annotations.NullMarked;
