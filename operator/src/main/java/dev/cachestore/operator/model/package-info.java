/** What is known of one store in a reconciliation: its resource with the names that follow from it, and its pods. */
@NullMarked
package dev.cachestore.operator.model;

import org.jspecify.annotations.NullMarked;
