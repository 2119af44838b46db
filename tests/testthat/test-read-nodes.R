test_that("nodes are read with or without a header", {
  expected <- data.frame(node = c("007", "NA"), group = c("1", "2"))
  forms <- list(
    c("007\t1", "NA\t2"), c("id,class", "007,1", "NA,2"), c("Class;Node", "1;007", "2;NA"),
    c("matricule classe", "007 1", "NA 2"), c(",id,class", "0,007,1", "1,NA,2")
  )
  for (lines in forms) expect_identical(nodes_from(lines), expected, info = lines[1L])
  expect_identical(nodes_from(c("Ann Lee,red", "Bo Ray,blue"))$node, c("Ann Lee", "Bo Ray"))
  expect_identical(nodes_from(c("wer,was", "Ann,red"), header = TRUE)$node, "Ann")
})

test_that("a first row of words is not mistaken for a header", {
  expect_identical(nodes_from(c("Ann,student", "Bo,teacher"))$node, c("Ann", "Bo"))
  expect_identical(nodes_from(c("H,x", "I,y", "J,x"))$node, c("H", "I", "J"))
  expect_identical(nodes_from(c("I,y", "J,y"))$node, c("I", "J"))
  expect_identical(nodes_from(c("T1,staff", "2,1A", "3,1B"))$node, c("T1", "2", "3"))
  doubtful <- local_file_of(c("head,staff", "2,1A"))
  expect_message(read_nodes(doubtful), "header", class = "ntfnet_message_columns")
  expect_identical(read_nodes(doubtful, header = FALSE)$node, c("head", "2"))
})

test_that("further columns keep their values", {
  expect_identical(
    nodes_from(c("id,sex,class,age,room", "1,F,1A,7,01", "2,F,,,02")),
    data.frame(
      node = c("1", "2"), group = c("1A", NA), sex = "F", age = c(7, NA), room = c("01", "02")
    )
  )
  expect_identical(
    nodes_from("1 1A F", c(group = 3)), data.frame(node = "1", group = "F", V2 = "1A")
  )
})

test_that("faults in a file of nodes are reported", {
  expect_file_error(nodes_from(c("1", "2")), "one of groups")
  expect_file_error(nodes_from(c("1 a", "2", "3 b")), "Line 2 ")
  expect_warning(nodes_from(c("1 a", "1 b")), class = "ntfnet_warning_repeated")
})
