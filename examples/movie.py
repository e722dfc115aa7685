"""The plan of movie.json, built in Python."""

import cctcsp

model = cctcsp.Model("Movie night", origin="7:00 pm")
pick_up = model.event("John_Pick_Lisa", "7:00 pm", "7:35 pm", "15m")
store = model.event("John_Lisa_Store", "7:15 pm", "8:10 pm", "35m")
direct = model.event("John_Lisa_Movie", "7:15 pm", "7:50 pm", "15m")
mike = model.event("Mike_Movie", "7:15 pm", "7:40 pm", "20m")
first = model.event("Movie1", "7:30 pm", "9:00 pm", "1h30m")
second = model.event("Movie2", "7:45 pm", "9:10 pm", "1h25m")
third = model.event("Movie3", "7:35 pm", "9:20 pm", "1h45m")
pizza = model.event("Pizza", "9:10 pm", "10:00 pm", "30m")
movie = model.composite("Watch_Movie", first, second, third)

model.require(pick_up.before(store), pick_up.before(direct), movie.before(pizza, gap="10m"))
model.require(store.before(movie), direct.before(movie), mike.before(movie))
model.when(pick_up.end < "7:30 pm").activate(store)
model.when(pick_up.end >= "7:30 pm").activate(direct)
model.when(movie.end <= "9:15 pm").activate(pizza)

print(cctcsp.solve(model.build()))
