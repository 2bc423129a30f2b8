/** What {@code ./demo} runs after the build. */
@NullMarked
package dev.cachestore.e2e.demo;

import org.jspecify.annotations.NullMarked;
