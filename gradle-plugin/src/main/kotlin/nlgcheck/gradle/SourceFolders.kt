package nlgcheck.gradle

import java.io.File

internal fun usualFolder(sourceSet: String) = "src/$sourceSet/neverlang"

/** The configuration cache sees these calls of `listFiles`, and would not see those in Kotlin's `walk`. */
internal fun holdsNeverlang(file: File): Boolean = file.listFiles()?.any(::holdsNeverlang) ?: file.extension.equals("nl", ignoreCase = true)
