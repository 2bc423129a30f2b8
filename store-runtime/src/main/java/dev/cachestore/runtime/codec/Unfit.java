package dev.cachestore.runtime.codec;

/** A key or value that does not fit its format. The message is a clause that says why, such as "it is cut short". */
public final class Unfit extends RuntimeException {
    private static final int LONGEST = 300;

    private final String schema;

    public Unfit(String why) {
        this(why, "");
    }

    private Unfit(String why, String schema) {
        super(tidy(why), null, false, false);
        this.schema = schema;
    }

    /** The full name of the schema that the data claims to have; "" if it is not known. */
    public String schema() {
        return schema;
    }

    public Unfit of(String name) {
        return new Unfit(String.valueOf(getMessage()), name);
    }

    /** The same, said of a part: "in the key, it is cut short". */
    public Unfit in(String part) {
        return new Unfit("in " + part + ", " + getMessage());
    }

    private static String tidy(String why) {
        String line = why.length() > LONGEST ? why.substring(0, LONGEST) + "..." : why;
        return line.replaceAll("\\p{Cntrl}+", " ").replaceFirst("(?<!\\.)\\.? *$", "");
    }
}
