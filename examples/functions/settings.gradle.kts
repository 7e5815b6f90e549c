pluginManagement {
    repositories { maven { setUrl(File(settingsDir, "../../build/repo")) } }
}
