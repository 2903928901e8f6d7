noSettings: "ce serveur n’est pas configuré pour {provider}"
noSuchHold: "aucun changement avec cet identifiant n’est en attente ; il a pu prendre fin ou être remplacé par un autre"
stillHeld: "le changement reste en attente, car il n’a pas pu être revérifié : {problem}"
listChanged: "{provider} liste maintenant autre chose, ce changement n’a donc pas été appliqué"
