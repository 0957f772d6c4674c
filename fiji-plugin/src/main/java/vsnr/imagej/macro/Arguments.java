package vsnr.imagej.macro;

import ij.macro.Interpreter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The options of a macro's run(): {@code key=value} and bare flags, with spaces between them. ImageJ's own reader
 * cannot list the keys, and finds them inside titles too. As there, a value with spaces stands in [] or '', and
 * {@code &name} is a macro variable. Each key is taken once, so that those left over can be reported.
 */
public final class Arguments {
    private final Map<String, String> values = new LinkedHashMap<>();
    private final List<String> known = new ArrayList<>();
    private final String text;
    private int at;

    /** Null is as good as empty. */
    public Arguments(String options) {
        text = options == null ? "" : options;
        while (skipSpaces()) {
            String key = word("=").toLowerCase(Locale.ROOT);
            if (key.isEmpty()) {
                throw new IllegalArgumentException("an = has no key before it; write key=value without spaces");
            }
            if (values.containsKey(key)) {
                throw new IllegalArgumentException(key + " is given twice; a second filter's keys end in _2");
            }
            values.put(key, at < text.length() && text.charAt(at) == '=' ? value(key) : null);
        }
    }

    /** A copy, from which the keys that are left can be taken again. */
    Arguments copy() {
        Arguments copy = new Arguments("");
        copy.values.putAll(values);
        copy.known.addAll(known);
        return copy;
    }

    /** {@code key=value}, quoted so that any value reads back as it is. */
    public static String pair(String key, String value) {
        if (value.matches("[-+.\\w]+")) {
            return key + "=" + value;
        }
        String bracketed = "[" + value + "]";
        boolean balanced = closingBracket(bracketed, 0) == bracketed.length() - 1;
        return key + "=" + (balanced ? bracketed : "'" + value.replace("'", "''") + "'");
    }

    /** Whether a key is there and not yet taken. */
    public boolean has(String key) {
        return values.containsKey(key);
    }

    /** The keys not yet taken, in their order. */
    public List<String> keys() {
        return new ArrayList<>(values.keySet());
    }

    /** Takes a value, or returns {@code fallback} if the key is not there. */
    public String text(String key, String fallback) {
        known.add(key);
        if (has(key) && values.get(key) == null) {
            throw new IllegalArgumentException(key + " needs a value; write " + key + "=... without spaces");
        }
        return has(key) ? values.remove(key) : fallback;
    }

    /** Takes a number, with a decimal point or comma. */
    public double number(String key, double fallback) {
        String value = text(key, null);
        if (value != null && !value.trim().matches("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?")) {
            throw new IllegalArgumentException(key + " is \"" + value + "\"; it must be a number");
        }
        return value == null ? fallback : Double.parseDouble(value.replace(',', '.'));
    }

    /** Takes a whole number from 0 to {@code most}. */
    public long count(String key, long fallback, long most) {
        String value = values.get(key);
        double number = number(key, fallback);
        if (number < 0 || number > most || number != Math.rint(number)) {
            throw new IllegalArgumentException(key + " is " + value + "; it must be a whole number from 0 to " + most);
        }
        return (long) number;
    }

    /** Takes a switch, which is on if it stands alone, and off if it is not there. */
    public boolean flag(String key) {
        known.add(key);
        boolean given = has(key);
        String value = values.remove(key);
        if (value != null && !value.matches("(?i)true|yes|on|1(\\.0)?|false|no|off|0(\\.0)?")) {
            throw new IllegalArgumentException(key + " is \"" + value + "\"; it must be true or false, or stand alone");
        }
        return given && (value == null || value.matches("(?i)true|yes|on|1.*"));
    }

    /** Takes a switch that may also be "auto", as the text that the library reads. */
    String flagOrAuto(String key) {
        return "auto".equalsIgnoreCase(values.get(key)) ? text(key, null) : String.valueOf(flag(key));
    }

    /** Names keys that {@link #finish} may suggest, beside those that were asked for. */
    void accept(Collection<String> keys) {
        known.addAll(keys);
    }

    /** Throws if a key is left. */
    public void finish() {
        if (values.isEmpty()) {
            return;
        }
        String key = keys().get(0);
        String nearest = known.stream().min(Comparator.comparingInt(name -> distance(name, key))).orElse("");
        throw new IllegalArgumentException("unknown key \"" + key + "\"; "
            + (distance(nearest, key) <= Math.min(2, key.length() / 2) ? "did you mean " + nearest + "?"
            : "the VSNR Manual lists the keys, and a value with spaces needs [brackets]"));
    }

    private boolean skipSpaces() {
        while (at < text.length() && isSpace(text.charAt(at))) {
            at++;
        }
        return at < text.length();
    }

    private String word(String stops) {
        int start = at;
        while (at < text.length() && !isSpace(text.charAt(at)) && stops.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return text.substring(start, at);
    }

    private String value(String key) {
        int start = ++at;
        boolean bracketed = text.startsWith("[", start);
        if (!bracketed && !text.startsWith("'", start)) {
            String word = word("");
            return word.startsWith("&") ? variable(word.substring(1)) : word;
        }
        int end = bracketed ? closingBracket(text, start) : closingQuote(start);
        at = end + 1;
        if (end < 0 || at < text.length() && !isSpace(text.charAt(at))) {
            throw new IllegalArgumentException("the value of " + key + " does not end with its "
                + (bracketed ? "]" : "'")
                + "; put a value with unpaired brackets in 'quotes', and write a quote in it twice");
        }
        String inside = text.substring(start + 1, end);
        return bracketed ? inside : inside.replace("''", "'");
    }

    private int closingQuote(int opening) {
        int end = text.indexOf('\'', opening + 1);
        while (end >= 0 && text.startsWith("''", end)) {
            end = text.indexOf('\'', end + 2);
        }
        return end;
    }

    private static int closingBracket(String text, int opening) {
        int depth = 0;
        for (int i = opening; i < text.length(); i++) {
            depth += text.charAt(i) == '[' ? 1 : text.charAt(i) == ']' ? -1 : 0;
            if (depth == 0) {
                return i;
            }
        }
        return -1;
    }

    private static String variable(String name) {
        Interpreter macro = Interpreter.getInstance();
        String value = macro == null ? null : macro.getVariableAsString(name);
        if (value == null) {
            throw new IllegalArgumentException("&" + name + " is not a variable of the running macro");
        }
        return value;
    }

    /** Options pasted from a web page or a PDF come with no-break spaces. */
    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    /** Levenshtein's distance. */
    private static int distance(String a, String b) {
        int[] row = new int[b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = i == 0 ? j : diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = i == 0 ? j : Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
