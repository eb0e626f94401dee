package io.leanleaf.service.config;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The keys that have been asked for, with their defaults. It explains keys that nobody asked for. */
final class KeyCatalog {
    private static final Pattern INDEX = Pattern.compile("\\[\\d{1,9}]");

    private final Map<String, String> defaults = new LinkedHashMap<>();

    private final Set<String> lists = new HashSet<>();

    /** Notes a key whose value is a list of entries with keys of their own. */
    void addList(String key) {
        add(key, "");
        lists.add(shape(key));
    }

    /** {@code key} is written without indices: {@code leanleaf.vpns[].name}. */
    void add(String key, String fallback) {
        defaults.putIfAbsent(key, fallback);
    }

    /** The default is empty where there is none, or where it depends on other keys. */
    Map<String, String> defaults() {
        return defaults;
    }

    void refuseUnread(Layer layer) {
        for (Property property : layer.unread()) {
            if (property.root().equals("leanleaf")) {
                refuse(property, layer.isShared());
            }
        }
    }

    private void refuse(Property property, boolean shared) {
        String key = shape(property.key());
        Optional<String> meant = defaults.keySet().stream()
                .filter(known -> isNear(key, shape(known)))
                .min(Comparator.comparingInt(known -> distance(key, shape(known))));
        boolean inOurList = key.contains("[") && isKnown(key.substring(0, key.indexOf('[')));
        if (shared && meant.isEmpty() && !inOurList) {
            return;
        }
        List<String> inside = keysIn(key);
        if (!inside.isEmpty()) {
            if (property.text().isBlank()) {
                return;
            }
            throw property.error("takes no value of its own, but the keys " + String.join(", ", inside));
        }
        String parent = property.key();
        while (parent.contains(".") || parent.contains("[")) {
            parent = parent.substring(0, Math.max(parent.lastIndexOf('.'), parent.lastIndexOf('[')));
            String parentShape = shape(parent);
            List<String> allowed = keysIn(parentShape);
            if (!allowed.isEmpty()) {
                String hint = meant.map(known -> "did you mean " + known + "? ").orElse("");
                throw property.error("unknown key; " + hint + parent + " has " + String.join(", ", allowed));
            }
            if (lists.contains(parentShape)) {
                throw property.error(parent + " must be a list of entries");
            }
            if (isKnown(parentShape)) {
                throw property.error(parent + " takes plain values, with no keys or list below it");
            }
        }
        throw property.error("unknown key");
    }

    private boolean isKnown(String shape) {
        return defaults.keySet().stream().anyMatch(known -> shape(known).equals(shape));
    }

    /** The names directly inside the section that has this shape. */
    private List<String> keysIn(String section) {
        Set<String> names = new LinkedHashSet<>();
        for (String known : defaults.keySet()) {
            for (int dot = known.indexOf('.'); dot >= 0; dot = known.indexOf('.', dot + 1)) {
                if (shape(known.substring(0, dot)).equals(section)) {
                    names.add(known.substring(dot + 1).replaceFirst("[.\\[].*", ""));
                }
            }
        }
        return List.copyOf(names);
    }

    private static String shape(String key) {
        return INDEX.matcher(Property.canonical(key)).replaceAll("[]");
    }

    static boolean isNear(String typed, String known) {
        return Math.abs(typed.length() - known.length()) <= 2 && distance(typed, known) <= 2;
    }

    /** The Levenshtein distance. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
