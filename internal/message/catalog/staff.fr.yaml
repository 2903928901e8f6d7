noSuchMember: "aucun membre de l’équipe n’a cet identifiant"
nameTaken: "un autre membre de l’équipe s’appelle {name}, et l’historique ne pourrait pas les distinguer"
tooMany: "l’équipe peut compter {most} membres ; retirez-en un d’abord"
