/** Builds the store's image, runs it with no container, and trains its AOT cache. */
@NullMarked
package dev.cachestore.testkit.image;

import org.jspecify.annotations.NullMarked;
