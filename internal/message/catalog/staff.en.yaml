# Why a change to the staff was refused.
noSuchMember: "no staff member has this ID"
nameTaken: "another staff member is called {name}, and the history could not tell them apart"
tooMany: "there can be {most} staff members; remove one first"
