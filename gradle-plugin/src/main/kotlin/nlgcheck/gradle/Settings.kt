package nlgcheck.gradle

import org.gradle.api.file.FileCollection
import java.nio.file.Path

/** A list that a script may assign or add to. Providers and file collections stay in it as they are. */
internal class ListSetting(
    vararg initial: Any
) {
    private var items = mutableListOf<Any?>(*initial)

    @Suppress("UNCHECKED_CAST")
    fun <T> editable() = items as List<T>

    fun set(value: Any?) {
        items = itemsOf(value).toMutableList()
    }

    fun texts(): List<String> = items.flatMap { itemsOf(provided(it)) }.mapNotNull { provided(it)?.toString() }

    private fun itemsOf(value: Any?): List<Any?> =
        when (value) {
            is FileCollection, is Path -> listOf(value)
            is Iterable<*> -> value.toList()
            is Array<*> -> value.toList()
            else -> listOfNotNull(value)
        }
}

/** A map that a script may assign or add to. What it adds goes on top of a provider's entries. */
internal class MapSetting {
    private var provider: Any? = null
    private var entries = mutableMapOf<Any?, Any?>()

    @Suppress("UNCHECKED_CAST")
    fun editable() = entries as Map<String, String>

    fun set(value: Any?) {
        provider = value.takeUnless { it is Map<*, *> }
        entries = LinkedHashMap(value as? Map<*, *> ?: emptyMap<Any?, Any?>())
    }

    /** Each entry as `key=value`. */
    fun pairs(): List<String> {
        val given = provided(provider) ?: emptyMap<Any?, Any?>()
        require(given is Map<*, *>) { "the nlgcheck block has '$given' where it needs a map: write ['name': 'value']" }
        return (given + entries).mapNotNull { (key, value) -> provided(value)?.let { "$key=$it" } }
    }
}
