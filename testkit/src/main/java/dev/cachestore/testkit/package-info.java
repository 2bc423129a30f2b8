/** A real Kafka broker and small clients, for the tests and the demo. */
@NullMarked
package dev.cachestore.testkit;

import org.jspecify.annotations.NullMarked;
