# make install
source("tools/setup.R")
set_up()
install_checkout()
