rootProject.name = "nlgcheck"

include("gradle-plugin")
